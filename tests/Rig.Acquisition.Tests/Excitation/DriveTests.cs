using System.IO.Hashing;
using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Excitation;

namespace Rig.Acquisition.Tests.Excitation;

public sealed class DriveTests
{
    [Theory]
    [InlineData("random")]
    [InlineData("schroeder")]
    [InlineData("low-crest")]
    public void A_multisine_has_equal_tones_in_its_band_and_nothing_else(string phases)
    {
        var preview = Preview($"band_hz = [10, 100], period_s = 1, peak_v = 0.8, phases = '{phases}'");
        double tone = preview.AmplitudesVolts[10];

        Assert.Equal(0.8, preview.PeakVolts, 1e-7);
        Assert.All(
            preview.FrequenciesHz.Zip(preview.AmplitudesVolts),
            line => Assert.Equal(line.First is >= 10 and <= 100 ? tone : 0, line.Second, 1e-7));
    }

    [Theory]
    [InlineData("schroeder")]
    [InlineData("low-crest")]
    public void Pink_tones_halve_in_two_octaves_and_keep_a_low_crest(string phases)
    {
        var preview = Preview($"band_hz = [5, 200], period_s = 1, spectrum = 'pink', phases = '{phases}'");

        Assert.Equal(0.5, preview.AmplitudesVolts[160] / preview.AmplitudesVolts[40], 1e-5);
        Assert.InRange(preview.CrestFactor, 1.2, 2);
    }

    [Fact]
    public void A_list_gives_just_those_tones()
    {
        var preview = Preview("tones_hz = [40, 7.5, 333], period_s = 2");

        Assert.Equal([7.5, 40, 333], preview.FrequenciesHz.Where((_, line) => preview.AmplitudesVolts[line] > 1e-6));
    }

    [Fact]
    public void Chosen_phases_lower_the_crest_factor()
    {
        Assert.InRange(Preview("phases = 'random'").CrestFactor, 2.8, 5);
        Assert.InRange(Preview("phases = 'schroeder'").CrestFactor, 1.5, 1.95);
        Assert.InRange(Preview("phases = 'low-crest'").CrestFactor, 1.2, 1.6);
    }

    [Fact]
    public void The_run_is_whole_periods_between_two_ramps()
    {
        double[] volts = Play("experiment.duration_s = 3.5\ndrive.ramp_s = 0.2\nexcitation.period_s = 1");

        Assert.Equal(200 + 3000 + 200, volts.Length);
        Assert.Equal(volts[200..2200], volts[1200..3200]);
        Assert.Equal((0, 0), (volts[0], volts[^1]));
        Assert.Equal(0.5, volts[100] / volts[1100], 1e-4);
        Assert.Equal(0.5, volts[^101] / volts[^1101], 1e-4);
    }

    [Fact]
    public void Gaussian_noise_is_white()
    {
        double[] volts = Play("drive.ramp_s = 0\nexperiment.duration_s = 50\nexcitation.kind = 'noise'");

        Assert.Equal(1 / 3.5, volts.StandardDeviation(), 0.004);
        Assert.Equal(0, volts.Kurtosis(), 0.1);
        Assert.All([1, 2, 5], lag => Assert.Equal(0, Correlation.Pearson(volts[lag..], volts[..^lag]), 0.015));
    }

    [Fact]
    public void Binary_noise_has_two_levels() =>
        Assert.Equal(
            [-0.7, 0.7], Preview("kind = 'noise', distribution = 'binary', peak_v = 0.7").Volts.Distinct().Order());

    [Theory]
    [InlineData(0, 100)]
    [InlineData(2, 200)]
    [InlineData(100, 120)]
    [InlineData(300, 499)]
    public void Band_limited_noise_keeps_its_power_and_puts_it_in_the_band(double low, double high)
    {
        double[] volts = Play(
            $"drive.ramp_s = 0\nexperiment.duration_s = 65.536\nexcitation = {{ kind = 'noise', band_hz = [{low}, "
            + $"{high}] }}");
        double[] power = [.. Spectrum.Of(volts).Select(bin => bin.Magnitude * bin.Magnitude)];

        Assert.Equal(1 / 3.5, volts.RootMeanSquare(), 0.015);
        Assert.InRange(power[(int)(low * 65.536)..(int)(high * 65.536)].Sum() / power.Sum(), 0.93, 1);
    }

    [Fact]
    public void Rounding_to_a_code_cannot_pass_the_limit()
    {
        var dac = new Converter(4, 4);

        double[] volts =
            Play("drive.limit_v = 0.95\nexcitation = { kind = 'noise', distribution = 'binary' }", dac.StepVolts);

        Assert.Equal(0.75, volts.Max(one => Math.Abs(dac.Volts(dac.Code(one)))));
    }

    // A stored seed must give the same drive on every platform and in every release.
    [Theory]
    [InlineData("phases = 'random'", 0xF668BE083303AED7UL)]
    [InlineData("phases = 'schroeder'", 0xB9CF26792E588092UL)]
    [InlineData("phases = 'low-crest'", 0xDA633D91525172FBUL)]
    [InlineData("kind = 'noise'", 0x8CE3272FBD118699UL)]
    [InlineData("kind = 'noise', band_hz = [5, 50]", 0xA0CA8D8444971E61UL)]
    [InlineData("kind = 'noise', distribution = 'binary'", 0xFE030BA10E9CFFF8UL)]
    public void A_seed_fixes_every_bit(string keys, ulong hash) =>
        Assert.Equal(
            hash, XxHash64.HashToUInt64(MemoryMarshal.AsBytes(Play($"excitation = {{ seed = 5, {keys} }}").AsSpan())));

    [Fact]
    public void Another_seed_gives_another_drive() =>
        Assert.NotEqual(Preview("seed = 1").Volts, Preview("seed = 2").Volts);

    private static ExcitationPreview Preview(string keys) =>
        ExcitationPreview.Of(Configs.Parse($"excitation = {{ {keys} }}"));

    private static double[] Play(string toml, double stepVolts = 0)
    {
        var drive = new Drive(Configs.Parse(toml), stepVolts);
        List<double> volts = [];
        double[] block = new double[37];
        while (drive.Read(block) is > 0 and int count)
        {
            volts.AddRange(block[..count]);
        }

        return [.. volts];
    }
}
