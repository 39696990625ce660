BBBB BBBB
BBB BBBBB BB BBBBBBBB
  XXXX XXXXXXXXXXXX XXXXXXBB BBBBBBBBBBBBBBBBXXXXXXBBBBXXXXXXXBBBBBXX
    XX XXXXXXXXXXXXXXXXXX XXXXXX gettext(u'The regulator requests this project by %(day)s.') SSS SSSSSSSSS SSSSSSSS SSSS SSSSSSS SS SSSSSSSSXXXX
    XXXX XXXXXXXXXXXXXXXXXXXXXXXX
  XXXXXX
BBBBBB
XXXXXXXX XXXXXXXXXXXXXX
  BB BBBBBBBBBBBBB BB BBBBBBB
    XXXX gettext(u'Not submitted yet') XXXXX
    XXX gettext(u"Only the operator's members see a draft, and it holds no channel. Finish it and have a signatory submit it.") XXXX
  BBBB BBBBBBBBBBBBBBBBBBBB
    XXXXBB BBBBBBBBBBBBB BB BBBBBBBBBBB gettext(u'A reviewer is examining it') BBBB gettext(u'Waiting for a reviewer') BBBBBXXXXX
    XXX
       gettext(u'Its protocol number is <strong>%(protocol)s</strong>.') SSS SSSSSSSS SSSSSS SS SSSSSSSSSSSSSSSSSSSSSSSSSSSSSS
       gettext(u'Its channels are held against later projects, but you may not transmit on them yet. We will e-mail you the decision.') 
    XXXX
    BB BBBBBBBXXX gettext(u'Neighbours may answer until %(day)s, and the decision normally waits for them.') SSSSSSSSSS SSS SSSSSS SSSSS SSSSSSSS SSS SSS SSSSSSSS SSSSSSSS SSSSS SSS SSSSSXXXXBBBBB
  BBBB BBBBBBBBBBBBB BB BBBBBBBBBBBBBBBBBBB
    XXXX gettext(u'The reviewer asks for these changes:') XXXXX
    XXXX XXXXXXXXXXXX XXXXXXXXXXXXX XXXXXXXXXXXXXXXXX
    XXX gettext(u'Submit it again by %(day)s, or it lapses. It keeps its place in the queue if it keeps its sites and channels.') SSSSSS SS SSSSS SS SSSSSSSS SS SS SSSSSSS SS SSSSS SSS SSSSS SS SSS SSSSS SS SS SSSSS SSS SSSSS SSS SSSSSSSSSXXXX
  BBBB BBBBBBBBBBBBB BB BBBBBBBBBB
    XXXX gettext(u'The project is approved, and these links are now in the register:') XXXXX
    XXXX
      BBB BBBBB BB BBBBBBBBBBBBB
        XXXXXX XXXXXXBBB BBBBBBBBBBBBBBB BBBBBBBBBBBBBXX gettext(u'%(reference)s, licensed until %(day)s') SSSSSSSSSSSSSS SSSSSSSS SSSSS SSSSSSSXXXXXXXXX
      BBBBBB
    XXXXX
    BB BBBBBBBBBBBBBXX XXXXXXXXXXXXXXXXXXXXXXBBBBB
    BB BBBBBBBBBBBBB
      XXXX XXXXXXXXXXXX XXXXXXXXXXXXXXX
        XX XXXXXXXXXXXXXXXXXX XXXXXX gettext(u'A blocked channel was granted under this waiver:') XXXX
        XXXX XXXXXXXXXXXXXXXXXXXXXXXX
      XXXXXX
    BBBBB
  BBBB
    XXXXXXXXX
    BB BBBBBBBBBBBBBBBBBXX XXXXXXXXXXXXXXXXXXXXXXBBBBB
    XXX gettext(u'The project is closed and holds no channel. To try again, start a new project.') XXXX
  BBBBB
XXXXXXXXXX
