structure RealVector = MonoVector' (type elem = real)
structure Real64Vector = RealVector
