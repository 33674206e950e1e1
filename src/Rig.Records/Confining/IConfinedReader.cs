namespace Rig.Records.Confining;

/// <summary>A reader that rests on a library which trusts its input, and so runs in a process of its own.</summary>
internal interface IConfinedReader : IFormatReader
{
    /// <summary>The format's name, for messages and for the child to find its reader by.</summary>
    string Name { get; }

    /// <summary>The processor time that a sound file may need.</summary>
    double SecondsPerMegabyte { get; }
}
