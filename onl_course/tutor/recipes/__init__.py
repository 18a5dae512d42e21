"""Each method as it is done by hand, with the mistakes that students make in it.

A recipe repeats its method's arithmetic on a Sheet, because a student's number can come in
after any line of it. The tests hold each recipe to its method's own steps.
"""
