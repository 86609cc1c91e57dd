// Sets some letters, to learn whether any font has them. An archival PDF needs a date.
#set document(date: datetime(year: 2000, month: 1, day: 1))
#sys.inputs.at("letters")
