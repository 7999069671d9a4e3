TYPE
	OcpJPulseType : STRUCT (* Internal: a change of acceleration that leaves the frame at rest *)
		StepTime : ARRAY[0..3] OF LREAL; (* From its start; the last one is its duration [s] *)
		JerkStep : ARRAY[0..3] OF LREAL; (* [{{ unit }}/s^3] *)
	END_STRUCT;
	OcpJCandidateType : STRUCT (* Internal: a move as a sum of shifted pulses, not yet checked *)
		Level : LREAL; (* The acceleration that the first pulse leads to [{{ unit }}/s^2] *)
		Duration : LREAL; (* [s] *)
		Cruises : BOOL; (* Pulses of +1, -1, -1 and +1 times Level; otherwise of +1, -2 and +1 times Level *)
		Outer : OcpJPulseType; (* The first and the last pulse *)
		Inner : OcpJPulseType; (* The one or two between them, before their sign is turned *)
		SecondStart : LREAL; (* [s] *)
		ThirdStart : LREAL; (* Only with a cruise [s] *)
		LastStart : LREAL; (* [s] *)
	END_STRUCT;
END_TYPE
