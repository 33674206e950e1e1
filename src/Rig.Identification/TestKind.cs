namespace Rig.Identification;

/// <summary>What a test measured, which decides what its result can hold.</summary>
public enum TestKind
{
    /// <summary>Time records of the inputs and the outputs.</summary>
    Driven,

    /// <summary>Frequency responses, with no time record.</summary>
    FrequencyResponses,

    /// <summary>Free motion after taps or releases that were not measured. The modes have no gains.</summary>
    Taps,

    /// <summary>Steady motion under random forces that were not measured. The modes have no gains.</summary>
    Ambient,
}
