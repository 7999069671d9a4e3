VAR CONSTANT
	OCPJ_PREDICTION_WORK : DINT := {{ motion.prediction_work }}; (* Of following the frame through one piece *)
END_VAR
FUNCTION_BLOCK OcpJPredictor (* Internal: finds the state of the axis and the frame at a coming cycle of the running motion *)
VAR_INPUT
	Restart : BOOL; (* Cycle is new *)
	Cycle : LREAL; (* Before the motion's last one *)
END_VAR
VAR_OUTPUT
	IsReady : BOOL; (* The next two outputs are complete *)
	State : OcpJPieceType; (* Its Position counts from the plan's StartPosition *)
	Frame : OcpJFrameType; (* At that cycle *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* Its Frame is brought up to date, which shortens the next search *)
	Budget : DINT; (* The work that this cycle has left *)
END_VAR
VAR
	Rest : OcpJPieceType; (* All zero *)
	Calm : OcpJFrameType; (* All zero *)
	Follower : OcpJFrameType; (* The frame as the plan itself would shake it *)
	Tap : DINT; (* The copy of the plan that is being followed, from the most delayed; an unshaped plan has only copy 0 *)
	TapMoment : LREAL; (* How far that copy has run at Cycle [s] *)
	Weight : LREAL; (* Of that copy *)
	Index : DINT; (* The piece in which Follower is *)
	Piece : OcpJPieceType; (* That piece *)
	Moment : LREAL; (* Where this step ends [s] *)
	Span : LREAL; (* Of this step [the shaper's delay] *)
	Jerk : LREAL; (* During it [OCPJ_MAX_JERK] *)
	ModeIndex : DINT; (* Index of a mode *)
	Angle : LREAL; (* By which its ringing turns in the step [rad] *)
	Decay : LREAL; (* The exponent by which it fades *)
	Fading : LREAL; (* What is left of it *)
	Cosine : LREAL; (* Of Angle, times Fading *)
	Sine : LREAL; (* Likewise *)
	Re : LREAL; (* Its ringing once the jerk has set in, real part *)
	Im : LREAL; (* The same, imaginary part *)
	DriftRe : LREAL; (* Its drift with what the step adds, real part *)
	DriftIm : LREAL; (* The same, imaginary part *)
END_VAR
IF Restart THEN
	State := Rest;
	Frame := Calm;
	Tap := 0;
	Follower := Motion.Frame;
	IF Motion.IsShaped THEN
		(* What the plan did before the most delayed copy, the shaper has cancelled. *)
		Tap := OCPJ_LAST_TAP;
		Follower := Calm;
		Follower.Moment := Cycle * OCPJ_CYCLE_TIME - Motion.Delay;
	END_IF;
	Index := OcpJPieceAt(Follower.Moment, Motion.Plan);
END_IF;

WHILE Tap >= 0 AND Budget >= 2 * OCPJ_PREDICTION_WORK DO
	Budget := Budget - OCPJ_PREDICTION_WORK;
	Piece := Motion.Plan.Piece[Index];
	TapMoment := Cycle * OCPJ_CYCLE_TIME - Motion.Delay * OCPJ_TAP_DELAY[Tap];
	Moment := MIN(TapMoment, Motion.Plan.Piece[Index + 1].StartTime);
	Span := (Moment - Follower.Moment) / Motion.Delay;
	Follower.Moment := Moment;
	Jerk := Motion.Plan.Scale * Piece.Jerk / OCPJ_MAX_JERK;

	(* The jerk sets in, the ringing turns and fades, and the jerk falls back to zero. *)
	ModeIndex := 0;
	WHILE Span > 0.0 AND ModeIndex <= OCPJ_LAST_MODE DO
		Decay := MIN(Span * OCPJ_MODE_DECAY[ModeIndex], 50.0);
		Angle := Span * OCPJ_MODE_TURN[ModeIndex];
		Fading := EXP(-Decay);
		Cosine := Fading * COS(Angle);
		Sine := Fading * SIN(Angle);
		Re := Follower.Re[ModeIndex] + Jerk;
		Im := Follower.Im[ModeIndex];
		DriftRe := Follower.DriftRe[ModeIndex] - Decay * Re - Angle * Im;
		DriftIm := Follower.DriftIm[ModeIndex] + Angle * Re - Decay * Im;
		Follower.Re[ModeIndex] := Re * Cosine - Im * Sine - Jerk;
		Follower.Im[ModeIndex] := Re * Sine + Im * Cosine;
		Follower.DriftRe[ModeIndex] := DriftRe * Cosine - DriftIm * Sine;
		Follower.DriftIm[ModeIndex] := DriftRe * Sine + DriftIm * Cosine;
		ModeIndex := ModeIndex + 1;
	END_WHILE;

	IF Moment < TapMoment THEN
		Index := Index + 1;
		IF Moment <= Motion.Cycle * OCPJ_CYCLE_TIME THEN
			Motion.Frame := Follower;
		END_IF;
	ELSE
		Weight := SEL(Motion.IsShaped, 1.0, OCPJ_TAP_WEIGHT[Tap]);
		Piece.StartTime := OcpJAdvance(Moment - Piece.StartTime, Piece);
		State.Position := State.Position + Weight * Motion.Plan.Scale * Piece.Position;
		State.Velocity := State.Velocity + Weight * Motion.Plan.Scale * Piece.Velocity;
		State.Acceleration := State.Acceleration + Weight * Motion.Plan.Scale * Piece.Acceleration;
		ModeIndex := 0;
		WHILE ModeIndex <= OCPJ_LAST_MODE DO
			Frame.Re[ModeIndex] := Frame.Re[ModeIndex] + Weight * Follower.Re[ModeIndex];
			Frame.Im[ModeIndex] := Frame.Im[ModeIndex] + Weight * Follower.Im[ModeIndex];
			Frame.DriftRe[ModeIndex] := Frame.DriftRe[ModeIndex] + Weight * Follower.DriftRe[ModeIndex];
			Frame.DriftIm[ModeIndex] := Frame.DriftIm[ModeIndex] + Weight * Follower.DriftIm[ModeIndex];
			ModeIndex := ModeIndex + 1;
		END_WHILE;
		Tap := Tap - 1;
		Budget := Budget - OCPJ_PREDICTION_WORK / 3;
	END_IF;
END_WHILE;
IsReady := Tap < 0;
END_FUNCTION_BLOCK
