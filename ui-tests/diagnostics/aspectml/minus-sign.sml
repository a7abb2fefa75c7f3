val low = -1
