VAR CONSTANT
	OCPJ_MOST_ROUNDS : DINT := 1000; (* Of OcpJBenchmark in one call *)
END_VAR
FUNCTION_BLOCK OcpJBenchmark (* Does a known amount of typical work. The machine file's operation_time is 1.5 times the time of a call over Operations. It moves no axis. *)
VAR_INPUT
	Rounds : DINT; (* From 0 to OCPJ_MOST_ROUNDS. Raise it in small steps: too many overrun the cycle. *)
END_VAR
VAR_OUTPUT
	Operations : DINT; (* The counted work of this call *)
END_VAR
VAR
	Mover : OcpJMove; (* Starts one move in each round *)
	Count : DINT; (* Of the rounds so far *)
END_VAR
Count := 0;
WHILE Count < MIN(Rounds, OCPJ_MOST_ROUNDS) DO
	Mover(Enable := FALSE, Execute := FALSE, ContinuousUpdate := FALSE);
	Mover(Enable := TRUE, StartPosition := {{ longest_move[0] }});
	Mover(Execute := TRUE, ContinuousUpdate := TRUE, Target := {{ longest_move[1] }});
	Count := Count + 1;
END_WHILE;
Operations := Count * OCPJ_WORK_ROUND;
END_FUNCTION_BLOCK
