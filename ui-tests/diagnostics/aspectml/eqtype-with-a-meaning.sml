signature S = sig eqtype t = int end
