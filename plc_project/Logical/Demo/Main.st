(* Measures this CPU and proves the library on it, then moves to and fro, changes a target in mid-move, and halts.
   No drive is connected. This program is yours: generating the library again leaves it alone. *)

PROGRAM _INIT
	(* Where tables are filled by assignments, a block's first call takes long. *)
	SelfTest();
	Mover(Enable := FALSE);
	Benchmark(Rounds := 0);

	(* As much of the stroke as the travel holds, and as near to zero as it allows. *)
	Way := MIN(OCPJ_STROKE, OCPJ_HIGHEST_POSITION - OCPJ_LOWEST_POSITION);
	NearEnd := MAX(OCPJ_LOWEST_POSITION, MIN(0.0, OCPJ_HIGHEST_POSITION - Way));
	FarEnd := MIN(NearEnd + Way, OCPJ_HIGHEST_POSITION);
END_PROGRAM

PROGRAM _CYCLIC
	(* First, the mean time of a known amount of work. AsIOTimeStamp of the library AsIOTime counts microseconds. *)
	IF Measurements < LAST_MEASUREMENT THEN
		StartTime := AsIOTimeStamp();
		Benchmark(Rounds := 1);
		TotalTime := TotalTime + (AsIOTimeStamp() - StartTime);
		Measurements := Measurements + 1;
		OperationTime := MARGIN * 1000.0 * DINT_TO_LREAL(TotalTime) / DINT_TO_LREAL(Measurements * Benchmark.Operations);
		RETURN;
	END_IF;

	IF NOT SelfTest.Done THEN
		SelfTest();
	END_IF;

	(* After an error Execute stays TRUE, so that Mover.ErrorID can be read. *)
	IF (Mover.Done OR Mover.CommandAborted) AND NOT Mover.Moving THEN
		Execute := FALSE;
		Halt := FALSE;
		RestingCycles := 0;
		MoveNumber := (MoveNumber + 1) MOD 4;
	ELSIF Mover.Valid AND NOT Execute THEN
		RestingCycles := RestingCycles + 1;
		IF DINT_TO_LREAL(RestingCycles) * TASK_CYCLE >= PAUSE THEN
			Target := SEL(MoveNumber = 0 OR MoveNumber = 2, NearEnd, FarEnd);
			Execute := TRUE;
		END_IF;
	ELSIF MoveNumber = 2 AND Mover.SetPosition > NearEnd + 0.25 * Way THEN
		(* With ContinuousUpdate, a new target needs no edge of Execute. Such a move takes a little longer. *)
		Target := NearEnd + 0.75 * Way;
	ELSIF MoveNumber = 3 AND Mover.SetPosition < NearEnd + 0.625 * Way THEN
		Halt := TRUE;
	END_IF;

	(* With a real axis, StartPosition must be where it stands, and CycleTime should come from
	   RTInfo of the library brsystem, so that a change of task class is noticed. *)
	Mover(
		Enable := SelfTest.Done AND SelfTest.Passed,
		StartPosition := NearEnd,
		CycleTime := TASK_CYCLE,
		Execute := Execute,
		Target := Target,
		ContinuousUpdate := MoveNumber = 2,
		Halt := Halt);
END_PROGRAM
