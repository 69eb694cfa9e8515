using PetNMA.Server.Cli;

return await CommandLine.RunAsync(args, Terminal.OfProcess());
