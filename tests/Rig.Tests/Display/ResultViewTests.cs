using Rig.Display;
using Rig.Results;

namespace Rig.Tests.Display;

public sealed class ResultViewTests
{
    [Fact]
    public void A_result_shows_modes_candidates_shapes_choices_and_warnings() =>
        Assert.Equal(
            """
            2 modes between 2 and 200 Hz (± is one standard deviation)

              mode   frequency (Hz)     damping (%)     gain ((m/s²)·s²/N)   from → to        evidence
                 1   12.0003 ± 0.0012   2.001 ± 0.011    0.6012 ± 0.0021     force → tip         310 σ
                                                        -0.3004 ± 0.0019     force → middle
                 2   113.048 ± 0.052    1.010 ± 0.040    0.0150 ± 0.0010     force → tip          41 σ
                                                         0.0600 ± 0.0010     force → middle

            Doubtful candidates, not counted as modes

              frequency (Hz)   damping (%)   evidence   why it is doubtful
              50.02 ± 0.31     0.40 ± 0.30      3.4 σ   It barely stands above the noise.

            Mode shapes, scaled to a largest entry of 1

              output       1      2
              tip       1.00   0.25
              middle   -0.50   1.00

            Similarity of the shapes (MAC): 1 is the same shape

              mode      1      2
              1      1.00   0.05
              2      0.05   1.00

            Data      record.rig: 10500 samples at 1000 Hz
            Channels  force (N) → tip (m/s²), middle (m/s²)
            Modes     2 (from the data)
            Band      2 to 200 Hz (from the data)
            Sensor    acceleration (given)
            Hold      zoh (from the record)
            Delay     0.4120 ± 0.0030 ms (from the data)
            Method    bcd, converged
            Fit       tip 97.1 %, middle 95.0 %
            Noise     tip 0.01 m/s² rms, middle 0.02 m/s² rms in the band

            Warning: The output 'tip' is clipped. Lower the drive.

            """,
            Printed(Fixture.Result));

    [Fact]
    public void A_result_with_no_modes_says_so_and_has_no_tables()
    {
        var text = Printed(Fixture.Result with { Modes = [], Doubtful = [], Mac = [] });

        Assert.StartsWith("No modes between 2 and 200 Hz.\n\nData", text, StringComparison.Ordinal);
    }

    [Fact]
    public void With_many_outputs_a_mode_shows_its_largest_gain()
    {
        double[][] column = [[1], [2], [-7], [3], [4]];
        var mode = Fixture.Result.Modes[0] with
        {
            Gains = column,
            Shape = new([1, 1, 1, 1, 1], [0, 0, 0, 0, 0]),
            GainStds = [.. column.Select(_ => new[] { 0.5 })],
        };
        var outputs = column.Select((_, index) => new ChannelEntry($"y{index + 1}")).ToList();

        var text = Printed(
            Fixture.Result with
            {
                Modes = [mode],
                Outputs = outputs,
                FitPercent = [90, 90, 90, 90, 90],
                NoiseRms = null,
            });

        Assert.Contains("largest gain", text, StringComparison.Ordinal);
        Assert.Contains("-7.00 ± 0.50   force → y3", text, StringComparison.Ordinal);
    }

    [Fact]
    public void Many_modes_on_many_channels_take_one_line_each()
    {
        double[][] square = [[1, 2], [3, 4]];
        var mode = Fixture.Result.Modes[0] with { Gains = square, GainStds = square };
        var modes = Enumerable.Range(1, 20).Select(k => mode with { FrequencyHz = 10 * k }).ToList();

        string text = Printed(Fixture.Result with { Modes = modes, Doubtful = [], Inputs = [new("a"), new("b")] });

        Assert.Equal(21, text.Split("\n\n")[1].Split('\n').Length);
        Assert.StartsWith(
            "The mode shapes and their MAC are too many", text.Split("\n\n")[2], StringComparison.Ordinal);
    }

    [Fact]
    public void A_mode_says_that_it_grows_was_added_or_changes_with_amplitude()
    {
        var growing = Fixture.Result.Modes[0] with { DampingRatio = -0.02 };
        var varying = Fixture.Result.Modes[1] with { AmplitudeDependence = new(3, 0.1, 0.01, 0, 0.01) };

        string text = Printed(Fixture.Result with { Modes = [growing, varying], Edits = new([113], []) });

        Assert.Matches(@"-2\.000 .* σ +growing\n", text);
        Assert.Matches(@"113\.048 .* σ +† added by hand\n(.*\n)+  † changes with amplitude", text);
    }

    [Fact]
    public void A_failed_fit_does_not_claim_that_there_are_no_modes()
    {
        string text = Printed(Fixture.Result with { Modes = [], Doubtful = [], WarningCodes = ["fit-failed"] });

        Assert.StartsWith("The fit failed", text, StringComparison.Ordinal);
    }

    private static string Printed(ResultDocument result)
    {
        using var output = new StringWriter { NewLine = "\n" };
        ResultView.Print(result, new Terminal(output, TextWriter.Null));
        return output.ToString();
    }
}
