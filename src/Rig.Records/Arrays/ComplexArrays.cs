using Rig.Records.Binary;

namespace Rig.Records.Arrays;

/// <summary>The complex arrays of one file, held to the limits together.</summary>
internal sealed class ComplexArrays : List<ComplexArray>
{
    public Tally Tally { get; } = new(countsChannels: false);
}
