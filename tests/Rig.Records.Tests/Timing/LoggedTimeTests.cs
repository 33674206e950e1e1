using CsCheck;
using Rig.Records.Timing;
using static Rig.Records.Tests.TextFiles;

namespace Rig.Records.Tests.Timing;

public class LoggedTimeTests
{
    [Theory]
    [InlineData("Zeit in Millisekunden", 1e-3)]
    [InlineData("Temps en millisecondes", 1e-3)]
    [InlineData("Tempo (milissegundos)", 1e-3)]
    [InlineData("Tiempo [microsegundos]", 1e-6)]
    [InlineData("Czas w milisekundach", 1e-3)]
    [InlineData("Время в микросекундах", 1e-6)]
    [InlineData("时间（毫秒）", 1e-3)]
    [InlineData("時間ミリ秒", 1e-3)]
    [InlineData("시간(밀리초)", 1e-3)]
    [InlineData("Time (in milli seconds)", 1e-3)]
    [InlineData("Time (msec.)", 1e-3)]
    [InlineData("Zeit (Minuten)", 60)]
    public void A_unit_in_words_is_known(string heading, double seconds) =>
        Assert.Equal(1, Select(Table($"{heading};u;y\n", "{1};{2};{3}")).PeriodSeconds / (0.001 * seconds), 1e-12);

    [Fact]
    public void A_unit_that_is_not_known_is_not_taken_for_seconds_in_silence() =>
        Assert.Contains("--time-unit", Assert.Single(Read(Table("Time(jiffies),u,y\n", "{1},{2},{3}")).Notes));

    [Theory]
    [InlineData("PacketCounter,SampleTimeFine,u,y\n", "{0},{0}000,{2},{3}")]
    [InlineData("", "{0},{0}000,{2},{3}")]
    [InlineData("stamp,n,u,y\n", "{0}000,{0},{2},{3}")]
    public void The_time_unit_is_the_stamps_and_not_the_counters(string heading, string format) =>
        AssertIsTheTestSignals(Select(Table(heading, format), options: new ReadOptions { TimeUnit = "us" }));

    [Fact]
    public void A_lone_counter_is_not_advised_a_unit()
    {
        var table = Table("packet,u,y\n", "{0},{2},{3}");

        Assert.DoesNotContain("--time-unit", Refusal(table));
        Assert.Contains("count the samples", Assert.Single(Read(table, new ReadOptions { TimeUnit = "us" }).Notes));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("t,encoder,u\n", false)]
    public void Only_a_nameless_count_after_time_is_time_too(string heading, bool isTime) =>
        Assert.Equal(isTime, Read(Table(heading, "{1},{0}0,{2}")).Channels[1].Role == ChannelRole.Time);

    [Fact]
    public void A_timer_may_overflow() => AssertIsTheTestSignals(Select("micros,u,y\n" + string.Concat(
        Enumerable.Range(0, Rows)
            .Select(k => $"{(uint)(uint.MaxValue - 99_500L + 1000 * k)},{Input[k]},{Output[k]}\n"))));

    [Fact]
    public void Jitter_is_even_and_every_lost_row_in_it_is_found()
    {
        Seeded.Check(Gen.Select(Gen.Int, Gen.Double[0.02, 0.42], Gen.Int[0, 5]), 200, drawn =>
        {
            var (random, jitter, gaps) = (new Random(drawn.Item1), drawn.Item2, drawn.Item3);
            var lost = Enumerable.Range(1, gaps).Select(gap => 400 * gap + random.Next(300)).ToHashSet();
            double[] stamps = [.. Enumerable.Range(0, 3000).Except(lost)
                .Select(tick => 50 + (tick + jitter * (2 * random.NextDouble() - 1)) / 417)];

            var spacing = Spacing.Of(stamps);

            Assert.Equal(417, 1 / spacing.Period, 0.02);
            Assert.Equal(gaps == 0, spacing.Fault is null);
            Assert.Equal(lost.Min(tick => (int?)tick) ?? 0, spacing.Fault ?? 0, 8.0);
            Assert.Equal(gaps, EvenClock.Of(stamps)!.Gaps.Sum(gap => gap.Lost));
        });
    }

    [Fact]
    public void A_clock_that_drifts_a_little_is_even() => Assert.Null(
        Spacing.Of([.. Enumerable.Range(0, 20_000).Select(k => (k + 0.8 * Math.Sin(k / 3000.0)) / 3200)]).Fault);

    [Fact]
    public void Intervals_that_are_drawn_at_random_are_uneven()
    {
        var (random, time) = (new Random(1), 0.0);

        Assert.NotNull(Spacing.Of([.. Enumerable.Range(0, 3000).Select(_ => time += 0.6 + 0.8 * random.NextDouble())])
            .Fault);
    }

    [Fact]
    public void A_phones_few_gaps_are_bridged_with_a_warning()
    {
        var recording = Read(Logged(jitter: 0.2, 100, 101, 102, 700));
        var samples = Selection.From(recording, new ChannelChoice { Inputs = ["u"] });

        Assert.Equal(Enumerable.Range(0, 1000).Select(k => 0.5 * k), samples.Outputs[0].Samples);
        Assert.Equal(0.01, samples.PeriodSeconds, 1e-6);
        Assert.Contains("2 gaps, the first at row 102: 4 of 1,000 samples were lost", recording.Notes[0]);
        Assert.Equal("row 997", recording.Place(999));
    }

    [Fact]
    public void Many_single_gaps_leave_an_even_record() => Assert.Equal(
        0.01, Select(Logged(0.3, [.. Enumerable.Range(1, 18).Select(gap => 50 * gap)])).PeriodSeconds, 1e-6);

    [Fact]
    public void Unix_time_in_nanoseconds_shows_its_jitter()
    {
        var random = new Random(1);
        const long Start = 1_800_000_000_000_000_000;
        var rows = Enumerable.Range(0, 1000).Where(k => k != 500).Select(k =>
            $"{Start + 1_003_000L * k + random.Next(100_000)},{Input[k % Rows]},{Output[k % Rows]}");

        Assert.Equal(1.003e-3, Select(string.Join('\n', rows.Prepend("time,u,y"))).PeriodSeconds, 1e-7);
    }

    [Fact]
    public void Stamps_in_milliseconds_with_a_gap_give_the_true_rate()
    {
        var stamps = Enumerable.Range(0, 3000).Where(k => k != 900).Select(k => Math.Round(k / 417.0, 3));

        Assert.Equal(417, 1 / Spacing.Of([.. stamps]).Period, 0.01);
    }

    [Fact]
    public void Other_gaps_are_errors_unless_bridging_is_asked_for()
    {
        Assert.Contains("gap at row 102", Refusal(Logged(0.2, 100), options: new ReadOptions { Gaps = "keep" }));
        Assert.Contains("gap at row 102", Refusal(Logged(0.2, [.. Enumerable.Range(100, 50)])));
        Assert.Matches("gap at row 102.*--gaps bridge", Refusal(Logged(0, 100)));
        Assert.Equal(1000, Read(Logged(0, 100), new ReadOptions { Gaps = "bridge" }).Channels[1].Samples.Length);
    }

    [Fact]
    public void A_given_rate_ends_the_advice_to_give_one()
    {
        var recording = Read(Table("u,y\n", "{2},{3}"));

        Assert.Contains(Inspection.Of(recording).Warnings, warning => warning.Contains("--rate"));
        Assert.DoesNotContain(Inspection.Of(recording.AtRate(500)).Warnings, warning => warning.Contains("--rate"));
    }

    private static string Logged(double jitter, params int[] lost)
    {
        var random = new Random(1);
        return "Time (s),u,y (m)\n" + string.Concat(Enumerable.Range(0, 1000).Except(lost)
            .Select(k => $"{(k + jitter * (2 * random.NextDouble() - 1)) / 100:F6},{Input[k % Rows]},{0.5 * k}\n"));
    }
}
