BBBBBBB BBBBBBBBBBBBBBBBBBBBBBB BBBB
BBBBB BBBBBBB gettext(u'Project %(protocol)s has lapsed') SSSSSSS SSSSSSSSSSSS SSS SSSSSSBBBBBBBB
BBBBB BBBB
  XXX gettext(u'The request for changes was not answered in time. The project is closed, and no longer holds its channels.') XXXX
  BBBBBBB BBBBBBBBBBBBBBBBBBBBBBBBBBBB
BBBBBBBB
BBBBB BBBBBB gettext(u'Open the project') BBBBBBBB
