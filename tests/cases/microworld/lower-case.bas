10 for i=1 to 2: a$="Ab": print a$;i*1e1: next i
20                                                                    print "INDENTED"
