using Rig.Identification.Numerics;

namespace Rig.Identification.Spectra;

/// <summary>Room for a signal on every line of every output, which is given back for the next pass to use.</summary>
internal sealed class BorrowedSpectra(SpectralData data) : IDisposable
{
    /// <summary>By [record][output].</summary>
    public SplitComplex[][] All { get; } = Array.ConvertAll(
        data.Records, record => Array.ConvertAll(record.Outputs, _ => SplitComplex.Rent(record.Lines.Count)));

    public SplitComplex[] this[int record] => All[record];

    public void Dispose() => Array.ForEach(All, outputs => Array.ForEach(outputs, output => output.Return()));
}
