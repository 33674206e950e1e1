namespace Rig.Identification;

/// <summary>The kinds of <see cref="Accident"/>.</summary>
public enum AccidentKind
{
    /// <summary>A sample far from its neighbours, which the structure did not feel.</summary>
    WildSample,

    /// <summary>A blow that no input recorded, and that set the structure ringing.</summary>
    Knock,
}
