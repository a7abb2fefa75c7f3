structure Word = Words' (type word = word val wordSize = 64)
structure Word64 = Word
structure LargeWord = Word
