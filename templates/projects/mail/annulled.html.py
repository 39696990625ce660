BBBBBBB BBBBBBBBBBBBBBBBBBBBBBB BBBB
BBBBB BBBBBBB gettext(u'Approval of project %(protocol)s annulled') SSSSSSSS SS SSSSSSS SSSSSSSSSSSS SSSSSSSSBBBBBBBB
BBBBB BBBB
  XXX gettext(u'The authority has annulled the approval. The links that it made have left the register, and those that it changed are licensed as they were before. The reason given:') XXXX
  XXXXXXXXXXXXFFFFFFFFFFFFXXXXXXXXXXXXX
  BBBBBBB BBBBBBBBBBBBBBBBBBBBBBBBBBBB
BBBBBBBB
BBBBB BBBBBB gettext(u'Open the project') BBBBBBBB
