apt_install jq qemu-user
