using CsCheck;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Numerics;
using Rig.Acquisition.Serial;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Tests.Serial;

public sealed class SerialRigTests
{
    private readonly VirtualClock clock = new();

    [Fact]
    public void Under_any_loss_the_ticks_are_right_and_a_run_is_whole_or_says_that_it_is_not() =>
        Seeded.Check(Gen.Select(Gen.Int, Gen.Double[0, 0.7], Gen.Int[1, 2000]), 150, drawn =>
        {
            var (seed, loss, length) = drawn;
            var random = new Random(seed);
            var board = new ModelBoard(clock);
            using var rig = Open(board);
            rig.Prepare(0.001);
            board.Copies = () => random.NextDouble() < loss ? 0 : random.Next(10) == 0 ? 2 : 1;
            var ticks = new CheckedTicks(length);

            var failure = Record.Exception(() => rig.Run(ticks, ticks, CancellationToken.None));

            Assert.True(failure is null || (failure is RigException && loss > 0.1), failure?.ToString());
            Assert.Equal(failure is null, ticks.Added == length);
            Assert.Equal(0, ticks.Wrong);
        });

    [Fact]
    public void A_run_past_the_wrap_of_the_tick_numbers_allocates_nothing_per_sample()
    {
        using var rig = Open(new ModelBoard(clock));
        rig.Prepare(0.001);
        var ticks = new CheckedTicks(70_000);
        long before = GC.GetAllocatedBytesForCurrentThread();

        var warnings = rig.Run(ticks, ticks, CancellationToken.None);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000);
        Assert.Equal((70_000, 0), (ticks.Added, ticks.Wrong));
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_board_that_falls_silent_ends_the_run_and_the_try_for_neutral_within_two_seconds()
    {
        var board = new ModelBoard(clock);
        using var rig = Open(board);
        rig.Prepare(0.001);
        double silentAt = clock.Seconds + 1;
        board.IsDeaf = () => clock.Seconds > silentAt;
        var ticks = new CheckedTicks(5000);

        Assert.Contains(
            "stopped answering",
            Assert.Throws<RigException>(() => rig.Run(ticks, ticks, CancellationToken.None)).Message,
            StringComparison.Ordinal);
        Assert.Contains("did not confirm", Assert.Throws<RigException>(rig.Neutral).Message, StringComparison.Ordinal);
        Assert.InRange(clock.Seconds - silentAt, 1, 2);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.7)]
    public void The_host_stops_a_board_whose_samples_are_200_ms_overdue_even_if_some_trickle_in(double loss)
    {
        var random = new SeededRandom(5);
        var board = new ModelBoard(clock);
        using var rig = Open(board);
        rig.Prepare(0.001);
        var ticks = new CheckedTicks(50_000);
        long mostUnseen = 0;
        board.IsMute = sampled =>
        {
            bool running = board.State == BoardState.Running;
            mostUnseen = Math.Max(mostUnseen, running ? sampled - ticks.Added : 0);
            return running && sampled > 500 && random.Uniform() < loss;
        };

        var failure = Assert.Throws<RigException>(() => rig.Run(ticks, ticks, CancellationToken.None));

        Assert.Contains("had not come within 0.2 s", failure.Message, StringComparison.Ordinal);
        Assert.InRange(mostUnseen, 190, 210);
        Assert.Equal((BoardState.Stopped, board.Sampled, 0), (board.State, ticks.Added, ticks.Wrong));
    }

    [Fact]
    public void The_first_firmware_still_works_with_a_warning_and_says_how_long_it_ran_on_after_an_abort()
    {
        var config = Configs.Parse("rig = 'serial'\nsensor = [{ abort_v = 1 }]");
        var board = new ModelBoard(clock);
        board.IsDelayed = () => board.Sampled is > 0 and < 100;

        var run =
            Captured.From(config, new SerialRig((SerialSettings)config.Rig, board, clock, CancellationToken.None));

        Assert.Contains("at 0.000 s", run.Result.Cause, StringComparison.Ordinal);
        Assert.Contains("lacks the guard", run.Result.Warnings[0], StringComparison.Ordinal);
        Assert.Equal("The drive ran on until 0.100 s.", run.Result.Warnings[1]);
    }

    [Theory]
    [InlineData(3000, "")]
    [InlineData(-4321, "serial.clock_error_ppm = 1000")]
    public void A_probe_measures_the_boards_clock_through_a_late_and_uneven_line(double ppm, string setting)
    {
        var random = new SeededRandom(2);

        // The model ticks at its own rate whatever period it is asked for, so a stated error would count twice.
        var config = Configs.Parse($"rig = 'serial'\n{setting}");
        double stated = config.Rig.Clock.Ratio;
        var board = new ModelBoard(clock) { ClockErrorPpm = (((1 + (ppm / 1e6)) / stated) - 1) * 1e6 };
        board.IsDelayed = () => random.Uniform() < 0.8;
        using var rig = Open(board, setting);

        var measured = Acquisition.Probing.Probe.Run(config, rig, 30, clock, CancellationToken.None).Clock!;

        Assert.Equal(ppm, measured.ErrorPpm, 5);
        Assert.InRange(measured.UncertaintyPpm, 60, 62);
    }

    [Fact]
    public void The_handshake_outwaits_a_slow_bootloader_and_the_plan_follows_a_calibrated_clock()
    {
        double bootedAt = clock.Seconds + 2.5;
        using var rig =
            Open(new ModelBoard(clock) { IsDeaf = () => clock.Seconds < bootedAt }, "serial.clock_error_ppm = 1234");

        var plan = rig.Prepare(0.001);

        Assert.Equal(16_020 / 16.019744e6, plan.PeriodSeconds, 1e-15);
        Assert.Equal(160 / 16.019744e6, Assert.Single(plan.LagsSeconds), 1e-15);
    }

    [Theory]
    [InlineData(2, false, "", "speaks protocol 2")]
    [InlineData(1, true, "Hello, world\r\n", "not the bridge's protocol")]
    [InlineData(1, true, "", "Nothing on /dev/model answered")]
    public void The_wrong_firmware_is_named_and_the_port_closed(byte version, bool deaf, string chatter, string cause)
    {
        var board = new ModelBoard(clock)
        {
            Version = version,
            IsDeaf = () => deaf,
            Chatter = System.Text.Encoding.ASCII.GetBytes(chatter),
        };

        Assert.Contains(cause, Assert.Throws<RigException>(() => Open(board)).Message, StringComparison.Ordinal);
        Assert.True(board.IsClosed);
    }

    [Theory]
    [InlineData("/dev/no-such-board", "no such device")]
    [InlineData("/dev/null", "not a serial port")]
    public void A_port_that_cannot_be_opened_is_explained(string port, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<RigException>(() => SerialLink.Open(port)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_fifth_sensor_is_refused_with_its_line()
    {
        string toml = "rig = \"serial\"\n" + string.Concat(Enumerable.Repeat("[[sensor]]\n", 5));

        Assert.Matches(
            "6.*at most 4 sensors", Assert.Throws<SettingsException>(() => Config.Parse(toml, "test")).Message);
    }

    private SerialRig Open(ModelBoard board, string setting = "") =>
        new(
            (SerialSettings)Config.Parse($"rig = \"serial\"\n{setting}", "test").Rig,
            board,
            clock,
            CancellationToken.None);

    /// <summary>
    /// A drive in which neighbouring ticks differ, and a sink that knows what each must come back as.
    /// </summary>
    private sealed class CheckedTicks(long length) : IDrive, ITickSink
    {
        private static readonly Converter Dac = new(12, 5), Adc = new(10, 5);

        private long read;

        public long Ticks => length;

        public long Added { get; private set; }

        public long Wrong { get; private set; }

        public int Read(Span<double> volts)
        {
            int count = (int)Math.Min(volts.Length, length - read);
            for (int i = 0; i < count; i++)
            {
                volts[i] = Dac.Volts(Code(read++)) + (0.3 * Dac.StepVolts);
            }

            return count;
        }

        public void Add(long tick, double seconds, double driveVolts, ReadOnlySpan<double> sensorVolts) =>
            Wrong += tick == Added++ && driveVolts == Dac.Volts(Code(tick))
                && sensorVolts[0] == Adc.Volts(Code(tick) % 1024)
                ? 0
                : 1;

        private static int Code(long tick) => 1 + (int)(tick * 37 % 4093);
    }
}
