namespace Rig.Records.Roles;

/// <summary>What settled which channels are the inputs.</summary>
internal enum InputBasis
{
    Given,
    Record,
    Names,
    Signals,

    /// <summary>Nothing spoke against the first channel.</summary>
    Position,
}

/// <summary>How the inputs were chosen.</summary>
/// <param name="Basis">The kind of evidence.</param>
/// <param name="Reason">The evidence itself, as a clause for a user.</param>
internal sealed record InputChoice(InputBasis Basis, string Reason)
{
    public static InputChoice Given { get; } = new(InputBasis.Given, "they were given");

    public static InputChoice Stated { get; } = new(InputBasis.Record, "the record states them");
}
