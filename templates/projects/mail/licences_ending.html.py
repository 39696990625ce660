BBBBBBB BBBBBBBBBBBBBBBBBBBBBBB BBBB
BBBBB BBBBBBB ngettext(u'%(count)s licence needs renewing', u'%(count)s licences need renewing', count) SSSSSSSSS SSSSSSS SSSSS SSSSSSSSPPPPPPPPP PPPPPPPP PPPP PPPPPPPPBBBBBBBB
BBBBB BBBB
  XXX gettext(u'Renew the links that you still use, and give up the others. The authority may revoke a licence that is past its end.') XXXX
  XXXX
    BBB BBBBBBB BB BBBBBBBB
      XXXX
        BB BBBBBBBBBBBBBBBBBBBBBBB B BBBBB
           gettext(u'%(reference)s ended on %(day)s') SSSSSSSSSSSSS SSSSS SS SSSSSSS
        BBBB
           gettext(u'%(reference)s ends on %(day)s') SSSSSSSSSSSSS SSSS SS SSSSSSS
        BBBBB
      XXXXX
    BBBBBB
  XXXXX
BBBBBBBB
BBBBB BBBBBB gettext(u'Open Visada') BBBBBBBB
