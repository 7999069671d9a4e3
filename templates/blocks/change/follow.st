VAR CONSTANT
	OCPJ_FADED : LREAL := 50.0; (* An exponent of decay after which nothing is left. A higher one could underflow. *)
END_VAR
FUNCTION_BLOCK OcpJFollow (* Internal: follows the frame up to a later time *)
VAR_INPUT
	Moment : LREAL; (* That time [s] *)
	Jerk : LREAL; (* Until then [OCPJ_MAX_JERK] *)
	IsShaped : BOOL; (* That jerk reaches the frame through the shaper *)
	Delay : LREAL; (* The shaper's [s] *)
END_VAR
VAR_IN_OUT
	Frame : OcpJFrameType; (* At its Moment *)
END_VAR
VAR
	Span : LREAL; (* The time between [the shaper's delay] *)
	ModeIndex : DINT; (* Index of a mode *)
	Probe : DINT; (* Index into Frame *)
	Share : LREAL; (* Span, times a share of the mode's frequency *)
	Fading : LREAL; (* What that leaves of a ringing *)
	TurnRe : LREAL; (* How the probe's ringing turns and fades, as a factor, real part *)
	TurnIm : LREAL; (* The same, imaginary part *)
	StrideRe : LREAL; (* The factor on that from one probe to the next, real part *)
	StrideIm : LREAL; (* The same, imaginary part *)
	JerkRe : LREAL; (* What the jerk adds to the probe's ringing as it sets in, real part *)
	JerkIm : LREAL; (* The same, imaginary part *)
	Re : LREAL; (* The ringing then, real part *)
	Im : LREAL; (* The same, imaginary part *)
END_VAR
IF Moment <= Frame.Moment THEN
	RETURN;
END_IF;
Span := (Moment - Frame.Moment) / Delay;
Frame.Moment := Moment;
JerkRe := Jerk;
JerkIm := 0.0;
ModeIndex := 0;
WHILE ModeIndex <= OCPJ_LAST_MODE DO
	Share := Span * (1.0 - OCPJ_FREQUENCY_ERROR);
	Fading := EXP(-MIN(Share * OCPJ_MODE_DECAY[ModeIndex], OCPJ_FADED));
	TurnRe := Fading * COS(Share * OCPJ_MODE_TURN[ModeIndex]);
	TurnIm := Fading * SIN(Share * OCPJ_MODE_TURN[ModeIndex]);
	Share := Span * OCPJ_MODE_STRIDE[ModeIndex];
	Fading := EXP(-MIN(Share * OCPJ_MODE_DECAY[ModeIndex], OCPJ_FADED * OCPJ_MODE_STRIDE[ModeIndex]));
	StrideRe := Fading * COS(Share * OCPJ_MODE_TURN[ModeIndex]);
	StrideIm := Fading * SIN(Share * OCPJ_MODE_TURN[ModeIndex]);

	(* The jerk sets in, the ringing turns and fades, and the jerk falls back to zero. *)
	Probe := OCPJ_FIRST_PROBE[ModeIndex];
	ModeIndex := ModeIndex + 1;
	WHILE Probe < OCPJ_FIRST_PROBE[ModeIndex] DO
		IF IsShaped THEN
			JerkRe := Jerk * OCPJ_PROBE_GAIN_RE[Probe];
			JerkIm := Jerk * OCPJ_PROBE_GAIN_IM[Probe];
		END_IF;
		Re := Frame.Re[Probe] + JerkRe;
		Im := Frame.Im[Probe] + JerkIm;
		Frame.Re[Probe] := Re * TurnRe - Im * TurnIm - JerkRe;
		Frame.Im[Probe] := Re * TurnIm + Im * TurnRe - JerkIm;
		Re := TurnRe;
		TurnRe := Re * StrideRe - TurnIm * StrideIm;
		TurnIm := Re * StrideIm + TurnIm * StrideRe;
		Probe := Probe + 1;
	END_WHILE;
END_WHILE;
END_FUNCTION_BLOCK
FUNCTION OcpJEarlier : LREAL (* Internal: what is left of the frame's Earlier at a later time [the bound] *)
VAR_INPUT
	Moment : LREAL; (* That time [s] *)
	Delay : LREAL; (* The shaper's [s] *)
END_VAR
VAR_IN_OUT
	Frame : OcpJFrameType; (* Not changed *)
END_VAR
OcpJEarlier := Frame.Earlier * EXP(-LIMIT(0.0, OCPJ_LEAST_DECAY * (Moment - Frame.EarlierMoment) / Delay, OCPJ_FADED));
END_FUNCTION
FUNCTION_BLOCK OcpJSumUp (* Internal: keeps only the size of the ringing at wrong frequencies, and adds that to the earlier one *)
VAR_INPUT
	Jerk : LREAL; (* Up to the frame's Moment. What its end will set ringing stays with the probes. [OCPJ_MAX_JERK] *)
	IsShaped : BOOL; (* That jerk reaches the frame through the shaper *)
	Delay : LREAL; (* The shaper's [s] *)
END_VAR
VAR_IN_OUT
	Frame : OcpJFrameType; (* Gets its Earlier *)
END_VAR
VAR
	Probe : DINT; (* Index into Frame *)
	JerkRe : LREAL; (* As in OcpJFollow *)
	JerkIm : LREAL; (* Likewise *)
	Re : LREAL; (* The probe's ringing, real part [the bound] *)
	Im : LREAL; (* The same, imaginary part *)
	Square : LREAL; (* The largest of its square *)
END_VAR
Square := 0.0;
FOR Probe := 0 TO OCPJ_LAST_PROBE DO
	IF OCPJ_PROBE_SCALE[Probe] > 0.0 THEN
		JerkRe := Jerk * SEL(IsShaped, 1.0, OCPJ_PROBE_GAIN_RE[Probe]);
		JerkIm := Jerk * SEL(IsShaped, 0.0, OCPJ_PROBE_GAIN_IM[Probe]);
		Re := OCPJ_PROBE_SCALE[Probe] * (Frame.Re[Probe] + JerkRe);
		Im := OCPJ_PROBE_SCALE[Probe] * (Frame.Im[Probe] + JerkIm);
		Square := MAX(Square, Re * Re + Im * Im);
		Frame.Re[Probe] := -JerkRe;
		Frame.Im[Probe] := -JerkIm;
	END_IF;
END_FOR;
Frame.Earlier := SQRT(Square) + OcpJEarlier(Frame.Moment, Delay, Frame);
Frame.EarlierMoment := Frame.Moment;
END_FUNCTION_BLOCK
FUNCTION_BLOCK OcpJFollower (* Internal: follows the frame through the pieces of a motion, over several calls if need be *)
VAR_INPUT
	Restart : BOOL; (* Frame or Moment is new *)
	Moment : LREAL; (* Up to which to follow it, or OCPJ_NEVER for the end of the motion [s] *)
END_VAR
VAR_OUTPUT
	IsReady : BOOL; (* Frame is there. Of shaped pieces it holds those that all copies have passed. *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* Its Frame is brought up to date, which shortens the next search *)
	Frame : OcpJFrameType; (* At some time of that motion *)
	Budget : DINT; (* The work that this cycle has left *)
END_VAR
VAR
	Index : DINT; (* The piece in which Frame is *)
	Ending : LREAL; (* When that piece ends, for its last copy if it is shaped [s] *)
	IsLong : BOOL; (* It has lasted OCPJ_LONG_PIECE *)
	Follow : OcpJFollow; (* Makes one step *)
	SumUp : OcpJSumUp; (* Ends a long one *)
END_VAR
IF Restart THEN
	Follow.Delay := Motion.Delay;
	Follow.IsShaped := Frame.Moment >= Motion.ShapedCycle * OCPJ_CYCLE_TIME;
	Index := OcpJPieceAt(Frame.Moment - SEL(Follow.IsShaped, 0.0, Motion.Delay), Follow.IsShaped, Motion);
	IsReady := Index >= Motion.Plan.Count;
END_IF;

WHILE NOT IsReady AND Budget >= OCPJ_WORK_FOLLOW + OCPJ_WORK_SUM_UP DO
	Budget := Budget - OCPJ_WORK_FOLLOW;
	Follow.IsShaped := Index >= Motion.FirstShaped;
	Ending := Motion.Plan.Piece[Index + 1].StartTime + SEL(Follow.IsShaped, 0.0, Motion.Delay);
	IsLong := MIN(Ending, Moment) - Frame.Moment >= OCPJ_LONG_PIECE * Motion.Delay;
	Follow(Moment := MIN(Ending, Moment), Jerk := Motion.Plan.Scale * Motion.Plan.Piece[Index].Jerk / OCPJ_MAX_JERK, Frame := Frame);

	(* Between two probes, what has rung for so long could be in any phase. *)
	IF IsLong THEN
		Budget := Budget - OCPJ_WORK_SUM_UP;
		SumUp(Jerk := Follow.Jerk, IsShaped := Follow.IsShaped, Delay := Motion.Delay, Frame := Frame);
	END_IF;
	(* A later try may start sooner, so only the past is kept. After a bridge, the pieces go back in time, and Frame does not. *)
	IF MAX(Ending, Frame.Moment) <= Motion.Cycle * OCPJ_CYCLE_TIME THEN
		Motion.Frame := Frame;
	END_IF;
	Index := Index + 1;
	IsReady := Ending >= Moment OR Index >= Motion.Plan.Count;
END_WHILE;
END_FUNCTION_BLOCK
