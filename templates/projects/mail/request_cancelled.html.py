BBBBBBB BBBBBBBBBBBBBBBBBBBBBBB BBBB
BBBBB BBBBBBB gettext(u'A project is no longer requested') BBBBBBBB
BBBBB BBBB
  XXX gettext(u'The regulator has cancelled this request. You may keep the draft or delete it.') XXXX
  XXXXXXXXXXXXFFFFFFFFFFFFXXXXXXXXXXXXX
  BB BBBBBBBBBBXXXXXXXX gettext(u'Link') XXXXXXXXXXXXXXXXXXXBBBBB
BBBBBBBB
BBBBB BBBBBB gettext(u'Open the project') BBBBBBBB
