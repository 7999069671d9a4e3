VAR CONSTANT
	OCPJ_LAST_ECHO : DINT := {{ motion.echo_delays.last_index() }}; (* Highest index of the copies of an echo. They are those of a zero-vibration shaper, where none is larger than the first. *)
	OCPJ_ECHO_DELAY : ARRAY[0..OCPJ_LAST_ECHO] OF LREAL := {{ motion.echo_delays }}; (* Of each copy, rising [the shaper's delay] *)
	OCPJ_ECHO_SIZE : ARRAY[0..OCPJ_LAST_ECHO] OF LREAL := {{ motion.echo_sizes }}; (* Of each copy, beside the first *)
	OCPJ_ECHO_RINGING : LREAL := {{ motion.probes.echo_ringing }}; (* The most that an echo leaves at a wrong frequency, for its distance [the bound/{{ unit }}] *)
END_VAR
FUNCTION_BLOCK OcpJEcho (* Internal: halts a move that has only just left rest, and repeats that short motion as a shaper's delayed copies would *)
VAR_INPUT
	Now : LREAL; (* The time in the running plan at which it takes over [s] *)
	AccelerationLimit : LREAL; (* [{{ unit }}/s^2] *)
END_VAR
VAR_OUTPUT
	Fits : BOOL; (* Each copy ends before the next one starts *)
	Ringing : LREAL; (* The most that all leave at a wrong frequency [the bound] *)
END_VAR
VAR_IN_OUT
	Running : OcpJMotionType; (* From rest; not changed *)
	Motion : OcpJMotionType; (* Gets the plan from the start of the move, with time 0 at Now *)
END_VAR
VAR
	Newest : DINT; (* The piece in which Now lies *)
	Piece : OcpJPieceType; (* The state then *)
	Brake : OcpJRampsType; (* From there to rest *)
	Stopping : LREAL; (* Not used *)
	Tap : DINT; (* The copy at hand *)
	Share : LREAL; (* Its size beside the first *)
	Pause : LREAL; (* Before it [s] *)
	Index : DINT; (* Of a piece *)
END_VAR
Newest := OcpJPieceAt(Now, FALSE, Running);
Fits := Newest < OCPJ_ECHO_PIECES;
IF NOT Fits THEN
	RETURN;
END_IF;
Piece := Running.Plan.Piece[Newest];
Piece.StartTime := OcpJAdvance(Now - Piece.StartTime, Piece);
Stopping := OcpJRamps(Running.Plan.Scale * Piece.Velocity, Running.Plan.Scale * Piece.Acceleration, 0.0, AccelerationLimit, Brake);

Motion.Plan.Piece[0] := Running.Plan.Piece[0];
Motion.Plan.Piece[0].StartTime := -Now;
Motion.Plan.Count := 0;
Motion.Plan.Duration := -Now;
FOR Tap := 0 TO OCPJ_LAST_ECHO DO
	Share := OCPJ_ECHO_SIZE[Tap];
	Pause := Running.Delay * OCPJ_ECHO_DELAY[Tap] - Now - Motion.Plan.Duration;
	Fits := OcpJAppend(Pause, 0.0, Motion.Plan) AND Fits AND Pause >= 0.0;
	Index := 0;
	WHILE Index <= Newest DO
		Piece := Running.Plan.Piece[Index];
		Index := Index + 1;
		Fits := OcpJAppend(MIN(Now, Running.Plan.Piece[Index].StartTime) - Piece.StartTime, Share * Running.Plan.Scale * Piece.Jerk, Motion.Plan) AND Fits;
	END_WHILE;
	FOR Index := 0 TO 2 DO
		Fits := OcpJAppend(Brake.Span[Index], Share * Brake.Jerk[Index], Motion.Plan) AND Fits;
	END_FOR;
END_FOR;

Motion.Plan.StartPosition := Running.Plan.StartPosition;
Motion.Plan.EndPosition := Running.Plan.StartPosition + Motion.Plan.Piece[Motion.Plan.Count].Position;
Motion.Frame := Running.Frame;
Motion.Frame.Moment := Running.Frame.Moment - Now;
Ringing := OCPJ_ECHO_RINGING * ABS(Motion.Plan.Piece[Motion.Plan.Count].Position);
END_FUNCTION_BLOCK
