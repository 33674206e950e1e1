namespace Rig.Identification;

/// <summary>Something that disturbed a record for a moment. The fit discounts it.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Record">The index of the measurement.</param>
/// <param name="Output">
/// The index of the output that holds a wild sample; null for a knock, which reaches them all.
/// </param>
/// <param name="Seconds">When it happened, counted from the measurement's first sample.</param>
public sealed record Accident(AccidentKind Kind, int Record, int? Output, double Seconds);
