package org.hocsplit.output;

/** The release. A test holds it equal to the version in pom.xml. */
public final class Version {
    public static final String NUMBER = "0.1.0";

    private Version() {}
}
