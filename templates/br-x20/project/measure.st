	(* First, the mean time of a known amount of work. AsIOTimeStamp of the library AsIOTime counts microseconds. *)
	IF Measurements < LAST_MEASUREMENT THEN
		StartTime := AsIOTimeStamp();
		Benchmark(Rounds := 1);
		TotalTime := TotalTime + (AsIOTimeStamp() - StartTime);
		Measurements := Measurements + 1;
		OperationTime := MARGIN * 1000.0 * DINT_TO_LREAL(TotalTime) / DINT_TO_LREAL(Measurements * Benchmark.Operations);
		RETURN;
	END_IF;
