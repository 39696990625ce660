BBBBBBB BBBBBBBBBBBBBBBBBBBBBBB BBBB
BBBBB BBBBBBB gettext(u'Link %(reference)s given up') SSSS SSSSSSSSSSSSS SSSSS SSBBBBBBBB
BBBBB BBBB
  XXX gettext(u'%(name)s gave up link %(reference)s. It has left the register, and its channels are free for others.') SSSSSSSS SSSS SS SSSS SSSSSSSSSSSSSS SS SSS SSSS SSS SSSSSSSSS SSS SSS SSSSSSSS SSS SSSS SSS SSSSSSSXXXX
BBBBBBBB
BBBBB BBBBBB gettext(u'Open the link') BBBBBBBB
