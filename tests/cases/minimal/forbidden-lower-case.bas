10 print
20 END
