using CsCheck;
using Rig.Results;
using Rig.Runs;
using Rig.Tests.Commands;

namespace Rig.Tests.Procedures;

public sealed class StepLogTests : ProcedureTest
{
    private static readonly string Stored = File.ReadAllText(Fixture.PathOf("procedure-v1.json"));

    public StepLogTests() => Directory.CreateDirectory(Folder.Location);

    [Fact]
    public void A_version_1_list_of_a_run_that_died_before_its_last_record_still_gives_its_result()
    {
        Scratch.Write("run/procedure.json", Stored);
        Experiments.Record(Scratch, "run/record-2.rig");

        var result = Replay();

        Experiments.AssertFindsTheModes(Cli.Run("identify", Folder.Location, "--json").Json);
        Assert.Equal(["record-2.rig"], result.FittedRecords.Select(record => record.Name));
        Assert.Equal(Obstacle.Time, result.Procedure!.Precision!.Obstacle);
        Assert.Contains("about 900 s", Assert.Single(result.Warnings));
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "of version 2")]
    [InlineData("record-2.rig", "../record.rig", "is damaged")]
    [InlineData("survey", "sweep", "is damaged")]
    public void A_list_that_cannot_be_trusted_is_refused(string old, string changed, string cause)
    {
        Scratch.Write("run/procedure.json", Stored.Replace(old, changed));

        Cli.Run("identify", Folder.Location).AssertRefused(cause);
    }

    [Fact]
    public void A_damaged_list_is_read_or_refused_by_name() => Seeded.Check(
        Gen.Select(
            Gen.Int[0, Stored.Length - 12], Gen.Int[0, 12], Seeded.OneOf("", "null", "[]", "{}", "\"", "1e999", ",")),
        300,
        edit =>
        {
            Scratch.Write("run/procedure.json", Stored.Remove(edit.Item1, edit.Item2).Insert(edit.Item1, edit.Item3));
            var error = Record.Exception(() => StepLog.Read(Folder));
            Assert.True(
                error is null || (error is UsageException && error.Message.Contains("procedure.json")), $"{error}");
        });
}
