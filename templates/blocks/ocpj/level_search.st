VAR CONSTANT
	OCPJ_TRIALS_PER_CYCLE : DINT := 6; (* The search takes three cycles *)
	OCPJ_LAST_BRACKET_TRIAL : DINT := 6; (* Up to here, it brackets the highest level that fits *)
	OCPJ_LAST_SCAN_TRIAL : DINT := 12; (* Up to here, it scans the levels below *)
	OCPJ_LAST_TRIAL : DINT := 18; (* Up to here, it climbs from the best of them *)
END_VAR
FUNCTION_BLOCK OcpJLevelSearch (* Internal: looks for the fastest acceleration level, in a fixed number of trials *)
VAR_INPUT
	Restart : BOOL; (* The job is new *)
	Job : OcpJJobType; (* The move to make *)
	TopLevel : LREAL; (* No higher level is tried [{{ unit }}/s^2] *)
END_VAR
VAR_OUTPUT
	IsFinished : BOOL; (* All trials are made *)
	BestLevel : LREAL; (* 0 while none fits [{{ unit }}/s^2] *)
END_VAR
VAR
	Proposal : OcpJCandidate; (* Proposes the move of each trial *)
	Trial : DINT; (* Number of the trial, from 1 *)
	Pass : DINT; (* Number of the trial within this cycle *)
	Level : LREAL; (* Of this trial [{{ unit }}/s^2] *)
	Stride : LREAL; (* Ratio from one level to the next *)
	IsBracketed : BOOL; (* The highest level that fits is roughly known *)
	BestDuration : LREAL; (* Of the move at BestLevel [s] *)
END_VAR
IF Restart THEN
	Trial := 0;
	BestLevel := 0.0;
END_IF;

(* A higher level is faster until the pulses overlap too far. Yet a lower one can win, where its
   pulses are just under a whole period long or where it needs no cruise. *)
FOR Pass := 1 TO OCPJ_TRIALS_PER_CYCLE DO
	Trial := Trial + 1;
	IF Trial = 1 THEN
		Level := TopLevel;
		Stride := 256.0;
	ELSIF NOT IsBracketed THEN
		Stride := SQRT(Stride);
		Level := SEL(Proposal.Fits, Level / Stride, Level * Stride);
	ELSIF Trial <= OCPJ_LAST_SCAN_TRIAL THEN
		Level := 0.9375 * Level;
		Stride := 1.1875;
	ELSE
		Stride := 0.5 * (1.0 + Stride);
		Level := MIN(BestLevel * Stride, TopLevel);
	END_IF;

	Proposal(Job := Job, Level := Level);
	IF Proposal.Fits AND (BestLevel = 0.0 OR Proposal.Candidate.Duration < BestDuration) THEN
		BestLevel := Level;
		BestDuration := Proposal.Candidate.Duration;
	END_IF;
	IsBracketed := Trial >= OCPJ_LAST_BRACKET_TRIAL OR BestLevel = TopLevel;
END_FOR;
IsFinished := Trial >= OCPJ_LAST_TRIAL;
END_FUNCTION_BLOCK
