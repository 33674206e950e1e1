using Rig.Acquisition.Devices;

namespace Rig.Acquisition.Serial;

/// <summary>Bytes to and from a board. A link that is gone throws a <see cref="RigException"/>.</summary>
internal interface ISerialLink : IDisposable
{
    /// <summary>What to call it in messages.</summary>
    string Name { get; }

    /// <summary>Bytes that the port will not take soon are dropped, as the protocol recovers from loss.</summary>
    void Write(ArraySegment<byte> bytes);

    /// <summary>Returns how many bytes were read: none if none came in that time.</summary>
    int Read(Span<byte> bytes, double waitSeconds);
}
