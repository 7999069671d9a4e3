FUNCTION_BLOCK OcpJPredictor (* Internal: finds the state of the axis and the frame at a coming cycle of the running motion *)
VAR_INPUT
	Restart : BOOL; (* Cycle is new *)
	Cycle : LREAL; (* Before the motion's last one *)
END_VAR
VAR_OUTPUT
	IsReady : BOOL; (* State and Frame are complete *)
	State : OcpJPieceType; (* Its Position counts from the plan's StartPosition *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* Not changed *)
	Frame : OcpJFrameType; (* As OcpJFollower leaves it at that cycle. Gets the pieces that only some copies have passed. *)
	Budget : DINT; (* The work that this cycle has left *)
END_VAR
VAR
	IsShaped : BOOL; (* The motion is, at that cycle *)
	Rest : OcpJPieceType; (* All zero *)
	Calm : OcpJFrameType; (* All zero *)
	Recent : OcpJFrameType; (* The frame as those pieces of the plan itself would shake it *)
	Tap : DINT; (* The copy of the plan that is being followed, from the most delayed; an unshaped plan has only copy 0 *)
	TapMoment : LREAL; (* How far that copy has run at Cycle [s] *)
	Weight : LREAL; (* Of that copy *)
	Index : DINT; (* The piece in which Recent is *)
	Piece : OcpJPieceType; (* That piece *)
	Moment : LREAL; (* Where this step ends [s] *)
	Probe : DINT; (* Index into Frame *)
	Follow : OcpJFollow; (* Makes one step *)
END_VAR
IF Restart THEN
	State := Rest;
	IsShaped := Cycle >= Motion.ShapedCycle;
	Tap := SEL(IsShaped, 0, OCPJ_LAST_TAP);
	Recent := Calm;
	Recent.Moment := Cycle * OCPJ_CYCLE_TIME - Motion.Delay * OCPJ_TAP_DELAY[Tap];
	Index := OcpJPieceAt(Recent.Moment, IsShaped, Motion);
END_IF;

WHILE Tap >= 0 AND Budget >= OCPJ_WORK_PREDICT DO
	Budget := Budget - OCPJ_WORK_PREDICT;
	Piece := Motion.Plan.Piece[Index];
	TapMoment := Cycle * OCPJ_CYCLE_TIME - Motion.Delay * OCPJ_TAP_DELAY[Tap];
	Moment := MIN(TapMoment, Motion.Plan.Piece[Index + 1].StartTime);
	Follow(Moment := Moment, Jerk := Piece.Jerk / OCPJ_MAX_JERK, Delay := Motion.Delay, Frame := Recent);

	IF Moment < TapMoment THEN
		Index := Index + 1;
	ELSE
		Weight := SEL(IsShaped, Motion.Plan.Scale, OCPJ_TAP_WEIGHT[Tap]);
		Piece.StartTime := OcpJAdvance(Moment - Piece.StartTime, Piece);
		State.Position := State.Position + Weight * Piece.Position;
		State.Velocity := State.Velocity + Weight * Piece.Velocity;
		State.Acceleration := State.Acceleration + Weight * Piece.Acceleration;
		FOR Probe := 0 TO OCPJ_LAST_PROBE DO
			Frame.Re[Probe] := Frame.Re[Probe] + Weight * Recent.Re[Probe];
			Frame.Im[Probe] := Frame.Im[Probe] + Weight * Recent.Im[Probe];
		END_FOR;
		Tap := Tap - 1;
	END_IF;
END_WHILE;
IsReady := Tap < 0;
END_FUNCTION_BLOCK
