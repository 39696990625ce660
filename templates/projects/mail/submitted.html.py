BBBBBBB BBBBBBBBBBBBBBBBBBBBBBB BBBB
BBBBB BBBBBBB gettext(u'Project %(protocol)s submitted') SSSSSSS SSSSSSSSSSSS SSSSSSSSSBBBBBBBB
BBBBB BBBB
  XXX gettext(u'%(name)s submitted revision %(number)s of this project. Its channels now count in the study of every later project.') SSSSSSSS SSSSSSSSS SSSSSSSS SSSSSSSSSS SS SSSS SSSSSSSS SSS SSSSSSSS SSS SSSSS SS SSS SSSSS SS SSSSS SSSSS SSSSSSSSXXXX
  BBBBBBB BBBBBBBBBBBBBBBBBBBBBBBBBBBB
  XXX gettext(u'We will write again when a reviewer decides or asks for changes.') XXXX
BBBBBBBB
BBBBB BBBBBB gettext(u'Open the project') BBBBBBBB
