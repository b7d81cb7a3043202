"""One small series, for the tests of the reader."""

import datetime as dt

DAYS = [dt.date(2020, 3, day) for day in (11, 12, 13, 15)]
COUNTS = [7, 950, 1234, 21050]
PLAIN = "date,cases\n" + "".join(
    f"{day},{count}\n" for day, count in zip(DAYS, COUNTS, strict=True)
)
