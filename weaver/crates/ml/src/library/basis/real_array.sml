structure RealArray = MonoArray' (type elem = real)
structure Real64Array = RealArray
