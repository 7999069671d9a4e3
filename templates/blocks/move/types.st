VAR CONSTANT
	OCPJ_LAST_STEP : DINT := 15; (* Highest index of a step list: four pulses of four steps *)
	OCPJ_LOWEST_SHARE : LREAL := 0.01; (* Velocity and Acceleration go down to this share of their limits *)
	OCPJ_CYCLE_TOLERANCE : LREAL := {{ cycle_tolerance }}; (* How far CycleTime may differ from OCPJ_CYCLE_TIME [s] *)
	OCPJ_END_TOLERANCE : LREAL := {{ end_tolerance }}; (* A move that ends this soon after a cycle ends in that cycle [s] *)
END_VAR
TYPE
	OcpJJobType : STRUCT (* Internal: a command that has passed its checks *)
		StartPosition : LREAL; (* [{{ unit }}] *)
		Target : LREAL; (* [{{ unit }}] *)
		Distance : LREAL; (* Never negative: moves are planned forwards [{{ unit }}] *)
		Velocity : LREAL; (* Limit [{{ unit }}/s] *)
		Acceleration : LREAL; (* Limit [{{ unit }}/s^2] *)
		Omega : LREAL; (* Angular frequency of the frame [rad/s] *)
		IsChanged : BOOL; (* A limit or the frequency is not the generated one *)
	END_STRUCT;
	OcpJStepType : STRUCT (* Internal: a change of jerk. Its time has two parts, so that a short ramp keeps its digits late in a long move. *)
		Origin : LREAL; (* When its pulse starts [s] *)
		Offset : LREAL; (* From there to the step [s] *)
		JerkStep : LREAL; (* [{{ unit }}/s^3] *)
	END_STRUCT;
	OcpJStepListType : STRUCT (* Internal: changes of jerk, by rising time from 0 *)
		Count : DINT; (* Number of steps in use *)
		Item : ARRAY[0..OCPJ_LAST_STEP] OF OcpJStepType; (* The steps *)
	END_STRUCT;
	OcpJPieceType : STRUCT (* Internal: a stretch of constant jerk, and the state at its start *)
		StartTime : LREAL; (* [s] *)
		Position : LREAL; (* From the start of the plan [{{ unit }}] *)
		Velocity : LREAL; (* [{{ unit }}/s] *)
		Acceleration : LREAL; (* [{{ unit }}/s^2] *)
		Jerk : LREAL; (* [{{ unit }}/s^3] *)
	END_STRUCT;
	OcpJPlanType : STRUCT (* Internal: a move, ready to be sampled *)
		StartPosition : LREAL; (* [{{ unit }}] *)
		EndPosition : LREAL; (* [{{ unit }}] *)
		Duration : LREAL; (* [s] *)
		Scale : LREAL; (* Factor on all pieces; its sign is the direction *)
		Count : DINT; (* Number of pieces in use; the one after them holds the end state *)
		Cruise : DINT; (* The piece of constant velocity in which the frame is at rest, or 0 if there is none *)
		Piece : ARRAY[0..OCPJ_LAST_PLAN_PIECE] OF OcpJPieceType; (* By rising time *)
	END_STRUCT;
END_TYPE
