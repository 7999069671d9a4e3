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
	IsShaped : BOOL; (* The motion is, at that cycle *)
	Rest : OcpJPieceType; (* All zero *)
	Calm : OcpJFrameType; (* All zero *)
	Follower : OcpJFrameType; (* The frame as the plan itself would shake it *)
	Tap : DINT; (* The copy of the plan that is being followed, from the most delayed; an unshaped plan has only copy 0 *)
	TapMoment : LREAL; (* How far that copy has run at Cycle [s] *)
	Weight : LREAL; (* Of that copy *)
	Index : DINT; (* The piece in which Follower is *)
	Piece : OcpJPieceType; (* That piece *)
	Moment : LREAL; (* Where this step ends [s] *)
	Probe : DINT; (* Index into Frame *)
	Follow : OcpJFollow; (* Makes one step *)
END_VAR
IF Restart THEN
	State := Rest;
	Frame := Calm;
	Tap := 0;
	Follower := Motion.Frame;
	IsShaped := Cycle >= Motion.ShapedCycle;
	IF IsShaped THEN
		(* The copies of the plan add to what a bridge has left with a wrong frequency. *)
		Frame := Motion.Leftover;
		Follow(Moment := Cycle * OCPJ_CYCLE_TIME, Jerk := 0.0, Delay := Motion.Delay, Frame := Frame);
		Frame.Moment := 0.0;
		Tap := OCPJ_LAST_TAP;
		Follower := Calm;
		Follower.Moment := Motion.Plan.Piece[Motion.FirstShaped].StartTime;
	END_IF;
	Index := OcpJPieceAt(Follower.Moment, IsShaped, Motion);
END_IF;

WHILE Tap >= 0 AND Budget >= OCPJ_WORK_PREDICT DO
	Budget := Budget - OCPJ_WORK_PREDICT;
	Piece := Motion.Plan.Piece[Index];
	TapMoment := Cycle * OCPJ_CYCLE_TIME - Motion.Delay * OCPJ_TAP_DELAY[Tap];
	Moment := MIN(TapMoment, Motion.Plan.Piece[Index + 1].StartTime);
	Follow(Moment := Moment, Jerk := Motion.Plan.Scale * Piece.Jerk / OCPJ_MAX_JERK, Delay := Motion.Delay, Frame := Follower);

	IF Moment < TapMoment THEN
		Index := Index + 1;
		IF Moment <= Motion.Cycle * OCPJ_CYCLE_TIME AND NOT IsShaped THEN
			Motion.Frame := Follower;
		END_IF;
	ELSE
		Weight := SEL(IsShaped, 1.0, OCPJ_TAP_WEIGHT[Tap]);
		Piece.StartTime := OcpJAdvance(Moment - Piece.StartTime, Piece);
		State.Position := State.Position + Weight * Motion.Plan.Scale * Piece.Position;
		State.Velocity := State.Velocity + Weight * Motion.Plan.Scale * Piece.Velocity;
		State.Acceleration := State.Acceleration + Weight * Motion.Plan.Scale * Piece.Acceleration;
		FOR Probe := 0 TO OCPJ_LAST_PROBE DO
			Frame.Re[Probe] := Frame.Re[Probe] + Weight * Follower.Re[Probe];
			Frame.Im[Probe] := Frame.Im[Probe] + Weight * Follower.Im[Probe];
		END_FOR;
		Tap := Tap - 1;
	END_IF;
END_WHILE;
IsReady := Tap < 0;
END_FUNCTION_BLOCK
