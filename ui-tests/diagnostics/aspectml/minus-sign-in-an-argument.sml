val low = abs -1
