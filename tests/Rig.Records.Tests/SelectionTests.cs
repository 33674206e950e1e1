using Rig.Records.Timing;
using static Rig.Records.Tests.TextFiles;

namespace Rig.Records.Tests;

public class SelectionTests
{
    private static readonly string Clean = Table("Time (s),Force (N),Tip\n", "{1},{2},{3}");

    [Theory]
    [InlineData("Force", "Tip")]
    [InlineData("2", "3")]
    [InlineData("Force (N)", "tip")]
    public void A_channel_is_chosen_by_name_or_number(string first, string second)
    {
        var selection = Select(Clean, new ChannelChoice { Inputs = [second], Outputs = [first] });

        Assert.Equal(Output, selection.Inputs[0].Samples);
        Assert.Equal(Input, selection.Outputs[0].Samples);
    }

    [Fact]
    public void The_default_input_is_the_first_channel_that_is_left() =>
        Assert.Equal("Tip", Select(Clean, new ChannelChoice { Outputs = ["Force"] }).Inputs[0].Name);

    [Theory]
    [InlineData("Drive", "Tip", "--input: there is no channel 'Drive'. The channels are 1 'Time', 2 'Force', 3 'Tip'.")]
    [InlineData("2", "4", "--output: there is no channel '4'")]
    [InlineData("1", "3", "'Time' is taken as time")]
    [InlineData("2", "Force", "both an input and an output")]
    [InlineData("2", "3,Tip", "given twice")]
    public void A_wrong_choice_is_explained(string inputs, string outputs, string message) =>
        Assert.Contains(message, Refusal(Clean, new ChannelChoice { Inputs = inputs.Split(','), Outputs = outputs.Split(',') }));

    [Fact]
    public void One_signal_is_not_enough() => Assert.Contains("no channel is left to be the output", Refusal(Table("t,u\n", "{1},{2}")));

    [Fact]
    public void A_gap_names_its_row_and_can_be_avoided_ignored_or_taken_as_true()
    {
        var text = Edited(lines => lines.RemoveAt(101));

        Assert.Contains("has a gap at row 102", Refusal(text));
        Assert.Contains("has a gap at row 102", Refusal(text, new ChannelChoice { RateHz = 1000 }));
        Assert.Equal(Input[101..], Select(text, new ChannelChoice { FromSeconds = 0.1 }).Inputs[0].Samples);
        Assert.Equal([0.099, 0.101], Select(text, new ChannelChoice { Uneven = true }).TimesSeconds![99..101]);
        Assert.Equal("u", Select(text, new ChannelChoice { RateHz = 1000 }, new ReadOptions { Time = "none" }).Inputs[0].Name);
    }

    [Fact]
    public void True_instants_must_rise() =>
        Assert.Contains("repeats at row 103", Refusal(Edited(lines => lines.Insert(101, lines[101])), new ChannelChoice { Uneven = true }));

    [Fact]
    public void A_dropped_row_shows_in_a_counter_too() =>
        Assert.Contains("gap at row 52", Refusal(Table("n,u,y\n", "{0},{2},{3}").Replace($"\n50,{Input[50]},{Output[50]}", "", StringComparison.Ordinal), new ChannelChoice { RateHz = 1000 }));

    [Fact]
    public void Whole_stamps_with_no_unit_need_a_flag()
    {
        var text = Table("time,u,y\n", "{0},{2},{3}");

        Assert.Contains("--time-unit", Refusal(text));
        AssertIsTheTestSignals(Select(text, options: new ReadOptions { TimeUnit = "ms" }));
        AssertIsTheTestSignals(Select(text, new ChannelChoice { RateHz = 1000 }));
    }

    [Fact]
    public void Long_steps_with_no_unit_are_taken_as_seconds_aloud() =>
        Assert.Contains("--time-unit", Assert.Single(Select(Table("t,u,y\n", "{0}.5,{2},{3}")).Notes));

    [Fact]
    public void A_time_column_of_any_name_can_be_named() =>
        AssertIsTheTestSignals(Select(Table("u,y,when\n", "{2},{3},{1}"), options: new ReadOptions { Time = "when" }));

    [Fact]
    public void A_torque_called_T_is_not_time() => AssertIsTheTestSignals(Select(Table("T,angle\n", "{2},{3}"), new ChannelChoice { RateHz = 1000 }));

    [Fact]
    public void A_ramp_among_channels_with_a_stated_rate_is_not_time()
    {
        var recording = new Recording("test", [new Channel("CH1", [0, 0.5, 1, 1.5]) { RateHz = 8000 }, new Channel("CH2", [1, 0, 1, 0]) { RateHz = 8000 }]);

        Assert.Equal(1 / 8000.0, Selection.From(TimeChannels.Attach(recording, new ReadOptions()), new ChannelChoice()).PeriodSeconds);
    }

    [Fact]
    public void A_stated_rate_wins_over_stamps_summed_in_single_precision()
    {
        var now = 0f;
        var stamps = Enumerable.Range(0, 4096).Select(_ => $"{(double)(now += 1 / 1280f)},{now % 0.01},{now % 0.03}\n");

        Assert.Equal(1 / 1280.0, Select("fs = 1280\nt,u,y\n" + string.Concat(stamps)).PeriodSeconds);
    }

    [Fact]
    public void A_spectrum_is_not_taken_for_a_time_record() =>
        Assert.Contains("spectrum", Refusal(Table("Frequency (Hz),Real,Imaginary\n", "{0}.5,{2},{3}")));

    [Fact]
    public void Clock_times_run_on_through_midnight()
    {
        var start = new DateTime(2027, 1, 31, 23, 59, 59, 900);

        AssertIsTheTestSignals(Select(string.Join('\n', Lines("{2};{3}").Select((row, k) => $"{start.AddMilliseconds(k):dd/MM/yyyy HH:mm:ss,fff};{row}"))));
    }

    [Fact]
    public void A_given_rate_wins_aloud()
    {
        var selection = Select(Clean, new ChannelChoice { RateHz = 500 });

        Assert.Equal(0.002, selection.PeriodSeconds);
        Assert.Contains("1000 Hz", Assert.Single(selection.Notes));
    }

    [Fact]
    public void An_empty_stretch_says_what_the_file_spans() =>
        Assert.Contains("from 0 to 0.299 s", Refusal(Clean, new ChannelChoice { FromSeconds = 5 }));

    [Fact]
    public void Channels_must_share_a_rate_a_length_and_a_start()
    {
        var input = new Channel("u", Input) { RateHz = 1000 };
        var output = new Channel("y", Output) { RateHz = 1000 };
        string Why(Channel other) => Assert.Throws<RecordException>(() => Selection.From(new Recording("test", [input, other]), new ChannelChoice())).Message;

        Assert.Contains("one clock", Why(output with { RateHz = 2000 }));
        Assert.Contains("it has 200 samples", Why(output with { Samples = Output[..200] }));
        Assert.Contains("not sampled together", Why(output with { StartSeconds = 1 }));
    }

    [Fact]
    public void Variables_of_another_length_are_not_default_outputs()
    {
        var recording = new Recording("test", [new Channel("u", Input), new Channel("gains", [1, 2]), new Channel("y", Output)]);

        AssertIsTheTestSignals(Selection.From(recording, new ChannelChoice { RateHz = 1000 }));
    }

    [Fact]
    public void A_channel_stamped_a_little_later_has_that_lag() =>
        Assert.Equal(0.0002, Select(Table("t,u,t,y\n", "{1},{2},{1:F3}2,{3}")).Outputs[0].LagSeconds, 1e-12);

    [Fact]
    public void Inspection_warns_of_clipped_and_constant_channels_but_not_of_a_binary_drive()
    {
        var recording = new Recording("test",
        [
            new Channel("binary", [.. Input.Select(value => Math.CopySign(1, value))]) { RateHz = 1 },
            new Channel("clipped", [.. Output.Select(value => Math.Min(value, 3))]),
            new Channel("dead", new double[Rows]),
            new Channel("fine", Output),
        ]);

        Assert.Collection(
            Inspection.Of(recording).Warnings,
            warning => Assert.StartsWith("'clipped' may be clipped", warning),
            warning => Assert.Equal("'dead' is constant.", warning),
            warning => Assert.StartsWith("Not used as outputs: 'dead'", warning));
    }
}
