using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests.OnTheBench;

internal static class Expect
{
    /// <summary>Identifies a trial, and checks that it has the right modes and no others.</summary>
    public static IdentificationResult Right(BenchTrial trial)
    {
        var result = trial.Identify();
        Assert.Empty(new BenchScorecard().Judge(trial, result));
        return result;
    }

    /// <summary>Checks a record of a few stated modes, under the options that a user would give.</summary>
    public static IdentificationResult Modes(Specimen specimen, double snrDb = 40)
    {
        var result = specimen.Noisy(snrDb).Identify();
        Truth.AssertModes(specimen.Modes, result);
        return result;
    }
}
