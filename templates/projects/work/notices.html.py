BBBBBBB BBBBBBBBBBBBBBBBBBBBBBBBB
BBBB BBBB
BBBBB BBBBB gettext(u'Notices') BBBBBBBB
BBBBB BBBB
  XXXXXXXX XXXXXXXXXXXXXX
    XXXX gettext(u"Neighbours' projects that reach your receivers") XXXXX
    BB BBBBBBBBBBBBBBBB
      XXXX XXXXXXXXXXXXXXXXXXXXXXXXX
        XXXXXX XXXXXXXXXXXX XXXXXXXXXXXXXXX
          XXXXXXX
            XXXXXXXX gettext(u'Project') XXXXXXXXX gettext(u'Filed by') XXXXXXXXX gettext(u'Notified on') XXXXXXXXX gettext(u'Your answer') XXXXXXXXXX
          XXXXXXXX
          XXXXXXX
            BBB BBBBBB BB BBBB
              XXXX
                XXX XXXXXXXXXXX XXXXXXXXXXXXXXXXXX
                  XX XXXXXXXXXXXXXXXXXXX XXXXXXXXXXXX
                  BB BBBBBBBBBBBBBXXXX XXXXXXXXXXXXXXXXXXXXX XXXXXXXXXXXXXBBBBB
                XXXXX
                XXXXXXXXX
                XXX XXXXXXXXXXXX gettext(u'Notified on') XXFFFFFFFFFFFFFFFFFFFFFFFFXXXXX
                XXXXBBBBBBB BBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBXXXXX
              XXXXX
            BBBBBB
          XXXXXXXX
        XXXXXXXX
      XXXXXX
      BBBBBBB BBBBBBBBBBBBBBBBBBBBBBBBBBBB
    BBBB
      XX XXXXXXXXXXXXXX gettext(u'None so far. When someone files a project that your receivers would hear, we tell you here and by e-mail.') XXXX
    BBBBB
  XXXXXXXXXX
BBBBBBBB
