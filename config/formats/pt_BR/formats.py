# In figures: Django's names for the months have capitals, which Portuguese does not give them.
DATE_FORMAT = "d/m/Y"
DATETIME_FORMAT = "d/m/Y H:i"
