"""Optical map files. Each reader gives one map a record; the caller groups them into leaves."""
