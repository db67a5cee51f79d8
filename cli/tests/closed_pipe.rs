//! Alone in its binary, since a process that another test starts could keep the pipe open.

mod common;

use common::{Run, Scratch};

#[test]
fn a_closed_pipe_ends_the_command_in_silence() {
    let scratch = Scratch::new();
    scratch.write("sums", scratch.run("a").stdout);
    scratch.write_many(300);
    for args in ["a", "-r many", "-c sums", "--lines a", "--help", "man", "completions bash"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::from(scratch.command(args).stdout(writer).output().unwrap());
        assert_eq!((run.code, &*run.stderr), (Some(141), ""), "{args}");
    }
}
