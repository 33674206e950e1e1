using Rig;
using Rig.Commands;
using Rig.Display;
using Rig.Records;
using Rig.Records.Confining;

if (args is [Confinement.Verb, var reader])
{
    return ConfinedChild.Serve(
        RecordingFile.ConfinedReader(reader), Console.OpenStandardInput(), Console.OpenStandardOutput());
}

if (args is ["identify", ..])
{
    HugePages.Request();
}

Confinement.UseThisProgram();
return CommandLine.Run(args, Terminal.OfThisProcess());
