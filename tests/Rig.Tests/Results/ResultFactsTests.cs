using System.Text.Json;
using Rig.Identification;
using Rig.Results;

namespace Rig.Tests.Results;

public class ResultFactsTests
{
    private static readonly AmplitudeDependence Softening = new(8, -0.25, 0.012, 0.004, 3e-4);

    private static readonly ResultDocument Full = Fixture.Result with
    {
        Modes = [Fixture.Result.Modes[0] with { FrequencyHz = 20, AmplitudeDependence = Softening }],
        Records = [new("a.csv", 100), new("b.csv", 100)],
        RateHz = 1000,
        References = [new("drive", "V")],
        InputChoice = new("signals", "'force' holds an impact"),
        InputPeriodSeconds = 2.048,
        Edits = new([12, 47.5], [50]),
        OutputDelaysSeconds = [0.0012, -0.0004],
        DistortionRms = [0.031, 0.2],
        Accidents = [new(AccidentEntry.Knock, 0, 3.25), new(AccidentEntry.WildSample, 1, 1234.567, 1)],
        ClockUncertainty = 0.003,
    };

    [Theory]
    [InlineData("Input", "chosen because 'force' holds an impact")]
    [InlineData("Reference", "drive (V)")]
    [InlineData("Period", "the input repeats every 2.048 s")]
    [InlineData("Edits", "added at 12, 47.5 Hz; struck at 50 Hz")]
    [InlineData("Delay", "tip 1.2 ms, middle -0.4 ms")]
    [InlineData("Nonlinear", "tip 0.031 m/s² rms, middle 0.2 m/s² rms of distortion in the band")]
    [InlineData(
        "Amplitude", "8 times the amplitude, mode 1 moves by -0.250 ± 0.012 Hz and its damping by 0.400 ± 0.030 %")]
    [InlineData("Accidents", "a knock at 3.250 s of a.csv, a wild sample in middle at 1234.567 s of b.csv")]
    [InlineData("Clock", "± 0.3 %, so all frequencies may be off together by that share (± 0.06 Hz at 20 Hz)")]
    public void Each_optional_field_has_its_line_and_survives_storing(string name, string words)
    {
        var json = JsonSerializer.Serialize(Full, ResultJson.Default.ResultDocument);
        var stored = JsonSerializer.Deserialize(json, ResultJson.Default.ResultDocument)!;

        Assert.Contains(words, ResultFacts.Of(stored).ToDictionary()[name], StringComparison.Ordinal);
    }

    [Fact]
    public void A_long_list_of_accidents_is_cut_short()
    {
        var result = Full with { Accidents = [.. Enumerable.Repeat(Full.Accidents![0], 30)] };

        Assert.EndsWith("and 22 more", ResultFacts.Of(result).ToDictionary()["Accidents"], StringComparison.Ordinal);
    }
}
