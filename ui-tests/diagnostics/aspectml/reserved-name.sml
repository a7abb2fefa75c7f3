datatype answer = true | maybe
