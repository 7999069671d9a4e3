VAR CONSTANT
	OCPJ_LAST_STRETCH : DINT := {{ last_stretch }}; (* Highest index of a move's stretches: four held pulses and three pauses *)
END_VAR
TYPE
	OcpJPulseType : STRUCT (* Internal: a change of acceleration that leaves the frame at rest *)
		Lead : LREAL; (* First the jerk is positive [s] *)
		Hold : LREAL; (* Then zero, in a held pulse [s] *)
		Fall : LREAL; (* Then negative [s] *)
		Rest : LREAL; (* Then zero, in a short held pulse [s] *)
		Rise : LREAL; (* Then positive again [s] *)
		Duration : LREAL; (* [s] *)
		Centre : LREAL; (* From afar, the pulse looks like a step of acceleration at this time [s] *)
		Spread : LREAL; (* Its second moment about Centre [s^2] *)
	END_STRUCT;
	OcpJChoiceType : STRUCT (* Internal: which pulses a move is to be made of *)
		Level : LREAL; (* The acceleration that the first leads to; 0 for the shaped S-curve [{{ unit }}/s^2] *)
		IsHeld : BOOL; (* They do not pass their levels *)
		Cruises : BOOL; (* Pulses of +1, -1, -1 and +1 times Level; otherwise of +1, -2 and +1 times Level *)
	END_STRUCT;
	OcpJPausesType : STRUCT (* Internal: the times between the pulses of a move; negative where two overlap *)
		AfterFirst : LREAL; (* With a cruise, also before the last [s] *)
		AfterSecond : LREAL; (* [s] *)
	END_STRUCT;
	OcpJStretchListType : STRUCT (* Internal: a move as stretches of constant jerk, not yet scaled or checked *)
		Last : DINT; (* Highest index in use *)
		Cruise : DINT; (* Index of the cruise, in which the frame is at rest, or 0 *)
		Span : ARRAY[0..OCPJ_LAST_STRETCH] OF LREAL; (* How long each lasts, so that a short ramp keeps its digits late in a long move [s] *)
		Jerk : ARRAY[0..OCPJ_LAST_STRETCH] OF LREAL; (* At most OCPJ_MAX_JERK either way [{{ unit }}/s^3] *)
	END_STRUCT;
END_TYPE
