using Rig.Records.Roles;
using static Rig.Records.Tests.TextFiles;

namespace Rig.Records.Tests;

public class ChannelChoiceTests
{
    private static readonly string Shaken = Table("t,drive,force,tip\n", "{1},{2},{3},{2}");

    private static readonly Recording LiveRun = new("test",
    [
        new("drive", Input) { Role = ChannelRole.Reference, RateHz = 1000 },
        new("cell", Output) { Role = ChannelRole.Input, RateHz = 1000, LagSeconds = 1e-4 },
        new("tip", Input) { Role = ChannelRole.Output, RateHz = 1000, LagSeconds = 3e-4 },
    ]);

    [Theory]
    [InlineData("t,current,force\n", "give --input 3.")]
    [InlineData("t,drive,force\n", "give --input 3 --reference 2.")]
    [InlineData("t,r,u\n", "give --input 3 --reference 2.")]
    public void An_excitation_that_is_not_first_is_pointed_out_until_the_input_is_named(string heading, string advice)
    {
        var table = Table(heading, "{1},{2},{3}");

        AssertIsTheTestSignals(Select(table));
        Assert.EndsWith(advice, Assert.Single(Select(table).Notes));
        Assert.Empty(Select(table, new ChannelChoice { Inputs = ["2"] }).Notes);
    }

    [Fact]
    public void A_first_channel_that_is_passed_over_is_pointed_out()
    {
        var selection = Select(Table("t,acc,force\n", "{1},{3},{2}"));

        AssertIsTheTestSignals(selection);
        Assert.EndsWith("--input 3 to confirm that, or --input 2 to overrule it.", Assert.Single(selection.Notes));
    }

    [Fact]
    public void One_channel_is_enough_for_a_copy()
    {
        var table = Table("t,mic\n", "{1},{2}");

        Assert.Equal(Input, Assert.Single(Select(table, new ChannelChoice { NeedsOutput = false }).Inputs).Samples);
        Assert.Contains("no channel is left to be the output", Refusal(table));
    }

    [Fact]
    public void A_reference_is_neither_input_nor_output_and_is_cut_with_them()
    {
        var selection = Select(Shaken, new ChannelChoice { References = ["drive"], FromSeconds = 0.1 });

        Assert.Equal("force", Assert.Single(selection.Inputs).Name);
        Assert.Equal("tip", Assert.Single(selection.Outputs).Name);
        Assert.Equal(Input[100..], Assert.Single(selection.References).Samples);
        Assert.Equal(0.1, selection.StartSeconds, 1e-12);
    }

    [Fact]
    public void A_wrong_reference_is_refused()
    {
        var wide = Table("t,r,a,b,y\n", "{1},{2},{3},{2},{3}");

        Assert.Contains("--reference: there is no channel 'x'", Refusal(Shaken, new() { References = ["x"] }));
        Assert.Contains("an input and a reference", Refusal(Shaken, new() { Inputs = ["2"], References = ["drive"] }));
        Assert.Contains("an output and a reference", Refusal(Shaken, new() { Outputs = ["4"], References = ["tip"] }));
        Assert.Contains("the 2 inputs need", Refusal(wide, new() { Inputs = ["a", "b"], References = ["r"] }));
    }

    [Fact]
    public void A_record_s_own_reference_is_used_with_no_flag()
    {
        var selection = Selection.From(LiveRun, new ChannelChoice());

        Assert.Equal("drive", Assert.Single(selection.References).Name);
        Assert.Equal(("cell", InputBasis.Record), (Assert.Single(selection.Inputs).Name, selection.InputChoice.Basis));
        Assert.Equal(2e-4, Assert.Single(selection.Outputs).LagSeconds, 1e-12);
    }

    [Theory]
    [InlineData("drive", null)]
    [InlineData("cell", "none")]
    public void A_record_s_own_reference_can_be_set_aside(string input, string? reference)
    {
        var choice = new ChannelChoice { Inputs = [input], References = reference is null ? null : [reference] };

        var selection = Selection.From(LiveRun, choice);

        Assert.Empty(selection.References);
        Assert.Equal("tip", Assert.Single(selection.Outputs).Name);
    }

    [Fact]
    public void A_stretch_knows_its_start_with_no_time_column()
    {
        var choice = new ChannelChoice { RateHz = 100, FromSeconds = 0.5 };

        Assert.Equal(0.5, Select(Table("u,y\n", "{2},{3}"), choice).StartSeconds, 1e-12);
        Assert.Equal(0.5, Select(Table("index,u,y\n", "{0},{2},{3}"), choice).StartSeconds, 1e-12);
    }
}
