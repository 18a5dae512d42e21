"""What an exercise asks for, and how an answer to it is judged."""
