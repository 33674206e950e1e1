using System.Numerics;
using CsCheck;
using Rig.Records.Responses;
using static Rig.Records.Tests.Responses.Curves;

namespace Rig.Records.Tests.Responses;

public sealed class ResponseTableTests
{
    private static readonly ResponseRequest Stated = new(IsStated: true);

    [Theory]
    [InlineData("Frequency (Hz),Real,Imag\n", "{0},{1},{2}")]
    [InlineData("f;Im(H);Re(H)\n", "{0};{2};{1}")]
    [InlineData("Freq [kHz]\tMagnitude\tPhase [deg]\n", "{7}\t{3}\t{5}")]
    [InlineData("freq_hz,gain_dB,phase_rad\n", "{0},{4},{6}")]
    [InlineData("Frequenz,Betrag,Phase\nHz,dB,°\n", "{0},{4},{5}")]
    [InlineData("omega (rad/s),abs,angle\n", "{8},{3},{6}")]
    [InlineData("Frequency (Hz),FRF (g/N),Phase\n", "{0},{3},{5}")]
    [InlineData("#,Frequency (Hz),Amplitude (Vpp),Gain (dB),Phase (°)\n", "{9},{0},0.2,{4},{5}")]
    [InlineData("Sample rate: 256 Hz\nFrequency,Real,Imaginary,Magnitude,Phase\n", "{0},{1},{2},{3},{5}")]
    [InlineData("Data Type:\tComplex\nX-Axis unit:\tHz\n", "{9}\t{0}\t{1}\t{2}")]
    [InlineData("# x unit = kHz\n# format = magnitude and phase\n", "{7} {3} {5}")]
    public void A_table_that_says_what_it_is_needs_no_flag(string heading, string row) => Seeded.Check(
        Any, 10, values => AssertClose(values, Assert.Single(Read(Table(heading, row, values))!.Curves)));

    [Theory]
    [InlineData("{0},{1},{2}")]
    [InlineData("{9},{0},{1},{2}")]
    [InlineData("{0},{1},{2},0.9")]
    [InlineData("{0},{3},{5}")]
    [InlineData("{0},{4},{5}")]
    [InlineData("{0},{4},{6}")]
    public void Bare_columns_are_read_with_the_flag(string row) => Seeded.Check(
        Any, 20, values => AssertClose(values, Assert.Single(Read(Table("", row, values), Stated)!.Curves)));

    [Fact]
    public void A_level_that_may_be_a_magnitude_takes_its_form()
    {
        var values = Mode(40, 0.03, 1000);
        var table = Table("", "{0},{4},{5}", values);

        Assert.Contains("--frf-form", Assert.Throws<RecordException>(() => Read(table, Stated)).Message);
        AssertClose(values, Read(table, new(true, PairForm.Parse("db-deg")))!.Curves[0]);
    }

    [Fact]
    public void Parts_are_paired_by_name_and_keep_their_coherence_and_units()
    {
        const string Heading = "Hz,Re tip [m/s^2/N],Re root,Im root,Im tip,Coh tip,Coh root\n";
        var curves = Read(Table(Heading, "{0},{1},{2},{1},{2},0.9,0.8", One))!.Curves;

        Assert.Equal(["tip", "root"], curves.Select(curve => curve.Name));
        AssertClose(One, curves[0]);
        Assert.Equal([0.9, 0.8], curves.Select(curve => curve.Coherence![0]));
        Assert.Equal(("m/s^2", "N"), (curves[0].OutputUnit, curves[0].InputUnit));
    }

    [Fact]
    public void A_sweep_downwards_is_turned_round()
    {
        var rows = Table("", "{0},{1},{2}", One).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        AssertClose(One, Read($"f,re,im\n{string.Join('\n', Enumerable.Reverse(rows))}\n")!.Curves[0]);
    }

    [Theory]
    [InlineData("Frequency,a,b\n", "{0},{1},{2}", "give --frf")]
    [InlineData("Frequency (Hz),Magnitude\n", "{0},{3}", "A magnitude alone")]
    [InlineData("", "{0},{1},{2}", "give --frf")]
    [InlineData("", "{0},{4},{5}", "give --frf")]
    [InlineData("f,re,im\n", "{0},0,0", "no usable line")]
    [InlineData("f,re,im\n0.5,1,1\n", "{0},{1},{2}", "0.5 Hz after 0.5 Hz, at row 3")]
    [InlineData("f,re a,im a,re b\n", "{0},{1},{2},{1}", "2 columns of real parts and 1")]
    public void A_spectrum_is_never_a_time_record(string heading, string row, string cause) =>
        Assert.Contains(cause, Assert.Throws<RecordException>(() => Read(Table(heading, row, One))).Message);

    [Theory]
    [InlineData("", "{1},{2},{3}")]
    [InlineData("time,frequency,u,y\n", "{1},{0},{2},{3}")]
    [InlineData("F (N),y\n", "{0},{3}")]
    public void A_time_record_stays_one(string heading, string row) => Assert.Null(Read(TextFiles.Table(heading, row)));

    [Fact]
    public void No_sweep_or_hit_looks_like_a_resonance() => Seeded.Check(
        Gen.Select(Gen.Int[1, 60], Gen.Int[0, 30], Gen.Int[1, 200], Gen.Bool), 500, one =>
        {
            var (speed, decay, width, isHit) = one;
            Complex Sample(int k)
            {
                var (turn, size) = (speed * k / 100.0, Math.Exp(-decay * k / 1000.0));
                return k < 0 ? Complex.Zero
                    : isHit ? new(k < width ? Math.Sin(Math.PI * k / width) : 0, size * Math.Sin(turn))
                    : new(Math.Sin(turn * k / 500), size * Math.Cos(turn * k / 500));
            }

            Assert.False(ResonanceShape.Fits([.. Enumerable.Range(-50, 1000).Select(Sample)]), $"{one}");
        });

    /// <summary>Cells: Hz, real, imaginary, magnitude, dB, degrees, radians, kHz, rad/s and the row's number.</summary>
    private static string Table(string heading, string row, Complex[] values) => heading + string.Concat(
        values.Select((value, line) => string.Format(
            null, row + "\n", Hertz[line], value.Real, value.Imaginary, value.Magnitude,
            20 * Math.Log10(value.Magnitude), value.Phase * 180 / Math.PI, value.Phase, Hertz[line] / 1000,
            Hertz[line] * Math.Tau, line + 1)));
}
