using CsCheck;
using Rig.Acquisition.Numerics;
using Rig.Acquisition.SoundCard;

namespace Rig.Acquisition.Tests.SoundCard;

public sealed class SlipMeterTests
{
    [Fact]
    public void One_clock_is_never_taken_for_two_however_coarse_its_positions() =>
        Seeded.Check(Gen.Select(Gen.Long, Gen.Double[0, 0.008], Gen.Double[0.01, 300]), 100, drawn =>
        {
            var (seed, jitterSeconds, beatSeconds) = drawn;
            var random = new SeededRandom(seed);

            // The positions also wander within half a packet, as the polls beat with the packets.
            var meter = Measure(120, time => (jitterSeconds * random.Uniform()) + (0.00025 * (time / beatSeconds % 1)));

            Assert.Null(meter.Ppm);
        });

    [Theory]
    [InlineData(50, 15)]
    [InlineData(-25, 25)]
    [InlineData(3, 200)]
    public void Two_clocks_show_through_a_packet_of_jitter(double ppm, int seconds)
    {
        var random = new SeededRandom(4);

        var meter = Measure(seconds, time => 0.013 + (ppm * 1e-6 * time) + (0.001 * random.Uniform()));

        Assert.Equal(1, meter.Ppm!.Value / ppm, 0.1);
    }

    private static SlipMeter Measure(int seconds, Func<double, double> lead)
    {
        var meter = new SlipMeter();
        for (int period = 1; period <= 100 * seconds; period++)
        {
            meter.Add(period / 100.0, lead(period / 100.0));
        }

        return meter;
    }
}
