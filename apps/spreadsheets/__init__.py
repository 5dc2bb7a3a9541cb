"""Study files and spreadsheets, read and written without Django."""
