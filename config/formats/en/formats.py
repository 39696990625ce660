# With the month's name: in Brazil, 01/02 would be read as the first of February.
SHORT_DATE_FORMAT = "N j, Y"
SHORT_DATETIME_FORMAT = DATETIME_FORMAT = "N j, Y, H:i"
