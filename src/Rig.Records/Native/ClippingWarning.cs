namespace Rig.Records.Native;

/// <summary>
/// The warning that a capture stores when a sensor was clipped. A record keeps its warnings as text alone, so these
/// words are a part of its format and must not change.
/// </summary>
internal static class ClippingWarning
{
    private const string Words = "was at the end of the converter's range";

    public static bool Is(string warning) => warning.Contains(Words, StringComparison.Ordinal);
}
