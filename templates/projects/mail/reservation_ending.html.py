BBBBBBB BBBBBBBBBBBBBBBBBBBBBBB BBBB
BBBBB BBBBBBB gettext(u'Reservation %(reference)s ends on %(day)s') SSSSSSSSSSS SSSSSSSSSSSSS SSSS SS SSSSSSSBBBBBBBB
BBBBB BBBB
  XXX gettext(u'To keep the channels, submit a project that takes the reservation up. If you no longer need them, release it.') XXXX
  BB BBBBBBBBBBBBBBBBBBBB B BBBBBBBBBBBBBBBBBBBBBBBBBBB
    XXX gettext(u'It can be extended until %(day)s at most.') SS SSS SS SSSSSSSS SSSSS SSSSSSS SS SSSSSXXXX
  BBBBB
  BBBBBBB BBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBB
BBBBBBBB
BBBBB BBBBBB gettext(u'Open the reservation') BBBBBBBB
