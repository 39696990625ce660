BBBBBBB BBBBBBBBBBBBBBBBBBBBBBB BBBB
BBBBB BBBBBBB gettext(u'Licence of link %(reference)s revoked') SSSSSSS SS SSSS SSSSSSSSSSSSS SSSSSSSBBBBBBBB
BBBBB BBBB
  XXX gettext(u'The authority has revoked the licence, and the link has left the register. The reason given:') XXXX
  XXXXXXXXXXXXFFFFFFFFFFFFXXXXXXXXXXXXX
BBBBBBBB
BBBBB BBBBBB gettext(u'Open the link') BBBBBBBB
