using Rig.Commands;
using Rig.Display;
using Rig.Records.Confining;

if (args is [Confinement.Verb, var reader])
{
    return ConfinedChild.Serve(reader, Console.OpenStandardInput(), Console.OpenStandardOutput());
}

Confinement.UseThisProgram();
return CommandLine.Run(args, Terminal.OfThisProcess());
