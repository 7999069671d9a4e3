VAR CONSTANT
	OCPJ_LIMIT_SLACK : LREAL := 1.0000001; (* What rounding may add to a limit *)
	OCPJ_LOWEST_SHARE : LREAL := 0.01; (* Velocity and Acceleration go down to this share of their limits *)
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
