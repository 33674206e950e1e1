using Rig.Records.Roles;

namespace Rig.Records.Tests.Roles;

public class InputRecognitionTests
{
    private const int Length = 4096;

    [Theory]
    [InlineData("acc,force", "force")]
    [InlineData("output,input", "input")]
    [InlineData("y,u", "u")]
    [InlineData("data.y,data.u", "data.u")]
    [InlineData("CH1 (g),CH2 (N)", "CH2")]
    [InlineData("Input 1 (m/s^2),Input 2 (N)", "Input 2")]
    [InlineData("tip,root,Hammer", "Hammer")]
    [InlineData("accel,drive,force", "force")]
    [InlineData("u1,u2,u3,y1,y2", "u1,u2,u3")]
    [InlineData("y1,y2,u1,u2", "u1,u2")]
    [InlineData("Force 1 (N),acc,Force 2 (N)", "Force 1,Force 2")]
    [InlineData("f1,f2,a1,a2", "f1,f2")]
    [InlineData("drive,force,a1", "drive")]
    public void Names_and_units_show_the_inputs(string headings, string inputs) =>
        AssertChooses(inputs, InputBasis.Names, Unrelated(headings));

    [Theory]
    [InlineData("ch1,ch2,ch3", "ch1")]
    [InlineData("Input 1,Input 2,Input 3", "Input 1")]
    [InlineData("r,u,y", "r")]
    [InlineData("base acceleration,force", "base acceleration")]
    [InlineData("voltage,force", "voltage")]
    [InlineData("acc1,ref", "acc1")]
    [InlineData("acc_x,acc_u", "acc_x")]
    public void Unclear_names_leave_the_first_channel(string headings, string input) =>
        AssertChooses(input, InputBasis.Position, Unrelated(headings));

    [Fact]
    public void A_name_does_not_overrule_the_signals() =>
        AssertChooses("position", InputBasis.Position, [new("position", Noise(1)), new("force", Ringing(Noise(1)))]);

    [Fact]
    public void One_drive_seen_twice_is_one_input()
    {
        var copy = Sum(Noise(1), Noise(2), 0.01);

        AssertChooses("u1", InputBasis.Names, [new("u1", Noise(1)), new("u2", copy), new("y", Ringing(copy))]);
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(900, -1)]
    public void A_blow_that_the_others_ring_after_is_the_input(int at, double sign)
    {
        var blow = Blow(at, sign);

        AssertChooses("c", InputBasis.Signals, Unnamed(Ringing(blow), Noise(4), Sum(blow, Noise(5), 1e-3)));
        AssertChooses("a", InputBasis.Position, Unnamed(Sum(blow, Noise(5), 1e-3), Ringing(blow)));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(2000)]
    public void A_wild_sample_is_no_blow(int at)
    {
        var response = Ringing(Noise(1));
        response[at] = 1e5;

        AssertChooses("a", InputBasis.Position, Unnamed(Noise(1), response));
    }

    [Fact]
    public void A_trigger_that_starts_a_burst_is_no_blow()
    {
        double[] burst = [.. Noise(1).Select((value, k) => k is > 505 and < 2500 ? value : 0)];
        double[] trigger = [.. Noise(2).Select((value, k) => 0.01 * value + (k is >= 500 and < 505 ? 5 : 0))];

        AssertChooses("a", InputBasis.Position, Unnamed(burst, Ringing(burst), trigger));
    }

    [Fact]
    public void A_broad_signal_that_the_first_resonates_to_is_the_input()
    {
        double[] switched =
            [.. Noise(1).Take(Length / 2).SelectMany(value => new double[] { Math.Sign(value), Math.Sign(value) })];

        AssertChooses("c", InputBasis.Signals, Unnamed(Ringing(Noise(1)), Noise(2), Noise(1)));
        AssertChooses("b", InputBasis.Signals, Unnamed(Ringing(switched), switched));
        AssertChooses("a", InputBasis.Position, Unnamed(Noise(1), Ringing(Noise(1))));
    }

    [Fact]
    public void A_noisy_sensor_does_not_take_the_place_of_a_narrow_input()
    {
        double[] tone = [.. Enumerable.Range(0, Length).Select(k => Math.Sin(0.9 * k))];

        AssertChooses("a", InputBasis.Position, Unnamed(tone, Sum(Noise(2), tone, 0.2), Noise(3)));
    }

    [Fact]
    public void Counters_constants_and_supplies_are_no_signals()
    {
        var level = Array.ConvertAll(Noise(3), value => 280 + value);
        Channel[] channels =
        [
            new("packet", [.. Enumerable.Range(254, Length).Select(k => k % 256.0)]),
            new("current", Noise(1)),
            new("gain", new double[Length]),
            new("vdc_adx", level),
            new("angle", level),
            new("row", [.. Enumerable.Range(0, Length).Select(k => 2.0 * k)]),
        ];
        List<string> notes = [];

        var roles = new ChannelChoice().Assign(new Recording("test", channels), notes);

        Assert.Equal(("current", "angle"), (Assert.Single(roles.Inputs).Name, Assert.Single(roles.Outputs).Name));
        Assert.Contains(
            "'packet' is a counter; 'gain' is constant; 'vdc_adx' is a steady supply", Assert.Single(notes));
        Assert.Equal([channels[3]], new ChannelChoice { Outputs = ["4"] }.Assign(new("test", channels), []).Outputs);
        Assert.Equal(5, new ChannelChoice { NeedsOutput = false }.Assign(new("test", channels), []).Outputs.Count);
    }

    [Fact]
    public void A_dead_first_channel_gives_way_only_to_evidence()
    {
        AssertChooses("a", InputBasis.Position, Unnamed(new double[Length], Noise(1), Noise(2)));
        AssertChooses("u", InputBasis.Names, [new("id", new double[Length]), .. Unrelated("u,y")]);
    }

    private static void AssertChooses(string inputs, InputBasis basis, Channel[] channels)
    {
        var roles = new ChannelChoice().Assign(new Recording("test", channels), []);

        Assert.Equal(
            (inputs, basis), (string.Join(',', roles.Inputs.Select(one => one.Name)), roles.InputChoice.Basis));
        Assert.All(roles.Inputs, input => Assert.Contains($"'{input.Name}'", roles.InputChoice.Reason));
    }

    private static Channel[] Unrelated(string headings) =>
        [.. headings.Split(',').Select(Units.Split)
            .Select((one, seed) => new Channel(one.Name, Noise(seed)) { Unit = one.Unit })];

    private static Channel[] Unnamed(params double[][] signals) =>
        [.. signals.Select((samples, index) => new Channel($"{(char)('a' + index)}", samples))];

    private static double[] Noise(int seed)
    {
        var random = new Random(new Random(seed).Next());
        return [.. Enumerable.Range(0, Length).Select(_ => random.NextDouble() - 0.5)];
    }

    private static double[] Blow(int at, double sign) =>
        [.. Enumerable.Range(0, Length).Select(k => sign * Math.Exp(-Math.Pow(k - at, 2)))];

    private static double[] Sum(double[] one, double[] other, double weight) =>
        [.. one.Zip(other, (first, second) => first + weight * second)];

    /// <summary>A mode at a tenth of the rate with 1.6 % damping, through a slightly noisy sensor.</summary>
    private static double[] Ringing(double[] input)
    {
        var output = new double[Length];
        for (var k = 2; k < Length; k++)
        {
            output[k] = 1.6 * output[k - 1] - 0.98 * output[k - 2] + input[k - 1];
        }

        return Sum(output, Noise(9), 0.01);
    }
}
