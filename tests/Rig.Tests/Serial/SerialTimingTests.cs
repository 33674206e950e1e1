using System.Numerics;
using MathNet.Numerics.Statistics;
using Rig.Acquisition.Settings;

namespace Rig.Tests.Serial;

public sealed class SerialTimingTests
{
    private const double AdcStepVolts = 5.0 / 1024;
    private const int CyclesPerByte = 320;

    [Theory]
    [InlineData(5000, 2, "dac", 3200)]
    [InlineData(1000, 4, "dac", 16_000)]
    [InlineData(5000, 2, "pwm", 3328)]
    [InlineData(10_171, 1, "dac", 1573)]
    [InlineData(6779, 2, "dac", 2360)]
    [InlineData(5085, 3, "dac", 3147)]
    [InlineData(3814, 4, "dac", 4195)]
    [InlineData(110, 1, "pwm", 145_664)]
    [InlineData(31, 4, "dac", 516_136)]
    public void Every_sample_is_the_response_to_the_recorded_drive_at_the_recorded_instant(
        double rateHz, int sensors, string output, int periodCycles)
    {
        // A mode this fast moves by about one step of the ADC in a microsecond at 5 kHz.
        double modeHz = rateHz / 4;

        // The highest rates for each number of sensors are here, and any rate that is accepted must ride out this
        // stall.
        using var board = EmulatedBoard.Start($"{modeHz}:0.3:1", "--noise", "0", "--fault", "0.1:stall:0.05");
        double seconds = Math.Max(0.4, 62 / rateHz);

        var capture = SerialCapture.Of(SerialCapture.Toml(board, rateHz, sensors, seconds, output));

        capture.AssertDone();
        Assert.Empty(capture.Result.Warnings);
        Assert.Equal(Math.Round(seconds * rateHz), capture.Length);
        double period = capture.Record.Header!.PeriodSeconds;
        Assert.Equal(periodCycles / 16e6, period, 1e-15);
        for (int pin = 0; pin < sensors; pin++)
        {
            var sensor = capture.Record.Channels[1 + pin];
            var expected = Response(capture.Record.Channels[0].Samples, modeHz, 0.3, period, sensor.LagSeconds);
            double errorVolts =
                expected.Zip(sensor.Samples, (exact, read) => (exact * Math.Cos(pin)) - read).RootMeanSquare();
            Assert.InRange(errorVolts / AdcStepVolts, 0, output == "pwm" ? 0.7 : 0.33);
        }

        var cycles = board.WaitFor("cycles");
        TestContext.Current.TestOutputHelper!.WriteLine(string.Join(' ', cycles));
        Assert.Equal(periodCycles, cycles["period"]);
        Assert.InRange(cycles["byte_wait"], 1, (2 * CyclesPerByte) - 1);
        Assert.InRange(cycles["stack_bytes"], 1, 150);
    }

    [Theory]
    [InlineData(20_000, 1, "too fast")]
    [InlineData(8000, 4, "too fast")]
    [InlineData(20, 1, "too slow")]
    public void A_rate_that_cannot_be_carried_is_refused_with_one_that_can(double rateHz, int sensors, string cause)
    {
        using var board = EmulatedBoard.Start();

        var refusal = Assert.Throws<SettingsException>(
            () => SerialCapture.Of(SerialCapture.Toml(board, rateHz, sensors, seconds: 2)));

        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        double advisedHz = double.Parse(refusal.Message.Split(' ')[^3], null);
        var capture = SerialCapture.Of(SerialCapture.Toml(board, advisedHz, sensors, seconds: 1.1));
        capture.AssertDone();

        // The first run that the board's pins showed is the one at the advised rate.
        Assert.Equal(capture.Record.Header!.PeriodSeconds * 16e6, board.WaitFor("cycles")["period"], 1e-6);
    }

    private static IEnumerable<double> Response(double[] drive, double hz, double damping, double period, double lag)
    {
        var pole = 2 * Math.PI * hz * new Complex(-damping, Math.Sqrt(1 - (damping * damping)));
        Complex Hold(Complex state, double input, double seconds) =>
            (Complex.Exp(pole * seconds) * (state + (input / pole))) - (input / pole);
        var state = Complex.Zero;
        foreach (double input in drive)
        {
            yield return Math.Pow(pole.Magnitude, 2) / pole.Imaginary * Hold(state, input, lag).Imaginary;
            state = Hold(state, input, period);
        }
    }
}
