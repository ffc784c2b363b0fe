module example.com/spellings

go 1.26
