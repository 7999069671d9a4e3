VAR CONSTANT
	OCPJ_LAST_SEGMENT_CASE : DINT := {{ segment_durations.last_index() }}; (* Highest index of the self-test's segments *)
	OCPJ_STEPS_PER_CALL : DINT := {{ steps_per_call }}; (* So many of a segment's steps are judged in one call, which bounds its work *)
	OCPJ_FIRST_HELD_SEGMENT : DINT := {{ first_held_segment }}; (* From this index on, they are held *)
	OCPJ_CASE_SEGMENT_INPUT : ARRAY[0..OCPJ_LAST_SEGMENT_CASE, 0..1] OF REAL := {{ segment_inputs }}; (* Acceleration and frequency, as multiples of the generated ones *)
	OCPJ_CASE_SEGMENT_TIME : ARRAY[0..OCPJ_LAST_SEGMENT_CASE] OF REAL := {{ segment_durations }}; (* Duration by the reference solver, or 0 where an input is out of range [s] *)
END_VAR
FUNCTION_BLOCK OcpJSegmentCase (* Internal: solves one segment of the self-test and judges it *)
VAR_INPUT
	Restart : BOOL; (* Index is new *)
	Index : DINT; (* From 0 to OCPJ_LAST_SEGMENT_CASE *)
END_VAR
VAR_OUTPUT
	IsFinished : BOOL; (* A segment with many steps takes several calls *)
	Passed : BOOL; (* As fast as the reference, at the right level, and without ringing *)
	Verdict : OcpJVerdictType; (* Why not *)
END_VAR
VAR
	Segment : OcpJSegment; (* The block under test *)
	IsHeld : BOOL; (* The case is that of a held segment *)
	Duration : LREAL; (* [s] *)
	Wanted : LREAL; (* [{{ unit }}/s^2] *)
	Reached : LREAL; (* [{{ unit }}/s^2] *)
	Peak : LREAL; (* Largest magnitude on the way [{{ unit }}/s^2] *)
	Jerk : LREAL; (* Before a step [{{ unit }}/s^3] *)
	LastTime : LREAL; (* Of the step before it [s] *)
	Frequency : LREAL; (* [Hz] *)
	Expected : LREAL; (* [s] *)
	StepIndex : DINT; (* One of the segment's steps *)
	Steps : DINT; (* How many it has *)
	EndStep : DINT; (* The first that is left for the next call *)
	StepTime : LREAL; (* Of the step at hand [s] *)
	JerkStep : LREAL; (* [{{ unit }}/s^3] *)
	Angle : LREAL; (* From that step to the end [rad] *)
	Faded : LREAL; (* What is left of the step at the end [{{ unit }}/s^3] *)
	RingingRe : LREAL; (* Ringing from all steps, real part [{{ unit }}/s^3] *)
	RingingIm : LREAL; (* The same, imaginary part *)
	Allowed : LREAL; (* The most ringing that passes [{{ unit }}/s^3] *)
END_VAR
IF Restart THEN
	Verdict.HasFailed := FALSE;
	Wanted := OCPJ_MAX_ACCELERATION * REAL_TO_LREAL(OCPJ_CASE_SEGMENT_INPUT[Index, 0]);
	Frequency := OCPJ_FREQUENCY * REAL_TO_LREAL(OCPJ_CASE_SEGMENT_INPUT[Index, 1]);
	Expected := REAL_TO_LREAL(OCPJ_CASE_SEGMENT_TIME[Index]);
	IsHeld := Index >= OCPJ_FIRST_HELD_SEGMENT;
	Segment(Acceleration := Wanted, Frequency := Frequency, Held := IsHeld);
	Duration := SEL(IsHeld, Segment.Duration, Segment.HeldDuration);
	Passed := OcpJExpect(Duration, Expected, 1.0E-4, Verdict);
	Passed := OcpJExpectTrue(Segment.Error OR Expected > 0.0, Verdict);
	Steps := SEL(IsHeld, Segment.StepCount, Segment.HeldStepCount);
	StepIndex := 0;
	Reached := 0.0;
	Peak := 0.0;
	Jerk := 0.0;
	LastTime := 0.0;
	RingingRe := 0.0;
	RingingIm := 0.0;
END_IF;

EndStep := MIN(Steps, StepIndex + OCPJ_STEPS_PER_CALL);
WHILE StepIndex < EndStep DO
	IF IsHeld THEN
		StepTime := Segment.HeldStepTime[StepIndex];
		JerkStep := Segment.HeldJerkStep[StepIndex];
	ELSE
		StepTime := Segment.StepTime[StepIndex];
		JerkStep := Segment.JerkStep[StepIndex];
	END_IF;
	Reached := Reached + Jerk * (StepTime - LastTime);
	Peak := MAX(Peak, ABS(Reached));
	Jerk := Jerk + JerkStep;
	LastTime := StepTime;

	Angle := OCPJ_TWO_PI * Frequency * (Duration - LastTime);
	Faded := JerkStep * EXP(-LIMIT(0.0, OCPJ_DECAY * Angle, 30.0));
	RingingRe := RingingRe + Faded * COS(Angle);
	RingingIm := RingingIm + Faded * SIN(Angle);
	StepIndex := StepIndex + 1;
END_WHILE;
IsFinished := StepIndex >= Steps;
IF Segment.Error OR NOT IsFinished THEN
	RETURN;
END_IF;

Allowed := 1.0E-5 * MAX(OCPJ_MAX_JERK, OCPJ_TWO_PI * Frequency * ABS(Wanted));
Passed := OcpJExpect(Reached, Wanted, 1.0E-6, Verdict);
Passed := OcpJExpect(SEL(IsHeld, Segment.PeakAcceleration, ABS(Wanted)), Peak, 1.0E-6, Verdict);
Passed := OcpJExpectAtMost(SQRT(RingingRe * RingingRe + RingingIm * RingingIm), Allowed, Verdict);
END_FUNCTION_BLOCK
