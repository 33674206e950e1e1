using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests;

/// <summary>A slice of the accuracy benchmark.</summary>
public class AccuracyTests
{
    [Fact]
    public void Every_family_is_right_at_the_bound_with_true_error_bars()
    {
        var card = new Scorecard();
        foreach (var family in Families.All.Keys.Where(family => family != "forty"))
        {
            Assert.True(card.Add(family, firstSeed: 1000, records: 3).Wrong.Count == 0, $"A record of the family '{family}' went wrong.");
        }

        Assert.InRange(card.Error, 0.8, 1.25);
        Assert.InRange(card.Coverage, 0.89, 0.99);
    }

    [Fact]
    public void Every_family_with_a_bench_s_physics_is_right_with_true_error_bars()
    {
        var card = new BenchScorecard();
        foreach (var family in BenchFamilies.All.Keys)
        {
            card.Add(family, firstSeed: 1000, records: 1);
        }

        Assert.True(card.Faults.Count == 0, string.Join('\n', card.Faults));
        Assert.InRange(card.Bars, 0.4, 1.6);
        Assert.InRange(card.Coverage, 0.85, 1);
    }

    [Fact]
    public void Forty_modes_are_all_found() => Assert.Empty(new Scorecard().Add("forty", firstSeed: 1000, records: 1).Wrong);
}
